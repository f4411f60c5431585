export type Theme = 'system' | 'light' | 'dark';

/** The theme is kept in a cookie, so that the server can render the first paint in the right colours. */
export const THEME_COOKIE = 'tephra-theme';
const YEAR_SECONDS = 365 * 24 * 60 * 60;

export function asTheme(value: string | undefined): Theme {
  return value === 'light' || value === 'dark' ? value : 'system';
}

export function chosenTheme(): Theme {
  return asTheme(document.documentElement.dataset.theme);
}

export function chooseTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
}

const systemIsDark = (): MediaQueryList => matchMedia('(prefers-color-scheme: dark)');

export function isDark(): boolean {
  return chosenTheme() === 'system' ? systemIsDark().matches : chosenTheme() === 'dark';
}

export function watchTheme(onChange: () => void): () => void {
  const system = systemIsDark();
  const choice = new MutationObserver(onChange);
  system.addEventListener('change', onChange);
  choice.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  return () => {
    system.removeEventListener('change', onChange);
    choice.disconnect();
  };
}
