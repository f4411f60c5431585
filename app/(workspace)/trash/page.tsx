export default function TrashPage(): null {
  return null;
}
