export default function GraphPage(): null {
  return null;
}
