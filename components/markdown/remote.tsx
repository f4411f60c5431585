import { Globe, ImageIcon, ImageOff, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { usePreferences } from '../workspace/preferences';
import type { RemoteMedia } from './islands';
import { videoPlayerFor } from './media-source';

/** The addresses that the user has agreed to load, so that redrawing a note does not ask again. */
const allowed = new Set<string>();

/** Media from another server. It loads only after a click, since its URL could leak text from the vault. */
export function Remote({ tag, url, alt, width, height }: RemoteMedia): ReactNode {
  const player = tag === 'img' ? videoPlayerFor(url) : undefined;
  const isImage = tag === 'img' && !player;
  const always = usePreferences((preferences) => preferences.remoteImages) && isImage;
  const [state, setState] = useState<'held' | 'allowed' | 'failed'>(
    isImage && allowed.has(url) ? 'allowed' : 'held',
  );
  const { host } = new URL(url);

  if (state === 'failed' || (state === 'held' && !always)) {
    const noun = isImage ? 'image' : tag === 'iframe' ? 'page' : tag === 'audio' ? 'audio' : 'video';
    const Icon = state === 'failed' ? ImageOff : isImage ? ImageIcon : noun === 'page' ? Globe : Play;
    return (
      <button
        type="button"
        className="held-media"
        title={url}
        onClick={(event) => {
          // The image may sit inside a link, which this click should not follow.
          event.preventDefault();
          allowed.add(url);
          setState('allowed');
        }}
      >
        <Icon />
        <span className="truncate">
          {state === 'failed' ? 'Could not load' : 'Load'} {noun} from {host}
          {alt && ` · ${alt}`}
        </span>
      </button>
    );
  }

  const shared = { src: url, onError: () => setState('failed') };
  if (isImage)
    return <img {...shared} alt={alt} width={width} height={height} referrerPolicy="no-referrer" />;
  if (tag === 'audio') return <audio {...shared} controls />;
  if (tag === 'video') return <video {...shared} controls width={width} height={height} />;
  return (
    <iframe
      src={player ?? url}
      title={alt || `Page from ${host}`}
      sandbox="allow-scripts allow-same-origin allow-presentation"
      allow="fullscreen"
      referrerPolicy="strict-origin"
      className="aspect-video w-full"
    />
  );
}
