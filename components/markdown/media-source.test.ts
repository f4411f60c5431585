import { expect, it } from 'vitest';
import { mediaSource, videoPlayerFor } from './media-source';

it.each([
  ['/api/files/cup.png', 'local'],
  ['data:image/png;base64,AA', 'local'],
  ['cup.png', 'vault'],
  ['/api/export', 'vault'],
  ['/api/files/%2e%2e/export', 'vault'],
  ['//other.example/a.png', 'remote'],
  ['/\\other.example/api/files/a.png', 'remote'],
  ['https://notes.example@other.example/api/files/a.png', 'remote'],
  ['https://notes.example:8443/api/files/a.png', 'remote'],
  ['data:text/html,x', undefined],
  ['file:///cup.png', undefined],
  ['', undefined],
])('%j is %s', (src, kind) => expect(mediaSource(src, 'https://notes.example')?.kind).toBe(kind));

it('knows a YouTube page from a look-alike', () => {
  expect(videoPlayerFor('https://youtu.be/a-b_c')).toBe('https://www.youtube-nocookie.com/embed/a-b_c');
  expect(videoPlayerFor('https://youtube.com.other.example/watch?v=abc')).toBeUndefined();
});
