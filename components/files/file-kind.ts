import { extensionOf } from '@/lib/markdown/paths';

const KINDS = {
  image: 'avif bmp gif jpeg jpg png svg webp',
  audio: '3gp flac m4a mp3 ogg wav',
  video: 'mkv mov mp4 ogv webm',
  pdf: 'pdf',
  text: 'base canvas css csv html ini js json log py sh toml ts tsv txt xml yaml yml',
};

export type FileKind = keyof typeof KINDS;

export function fileKind(path: string): FileKind | undefined {
  const extension = extensionOf(path);
  return (Object.keys(KINDS) as FileKind[]).find((kind) => KINDS[kind].split(' ').includes(extension));
}
