export default function HomePage(): null {
  return null;
}
