export default function ActivityPage(): null {
  return null;
}
