export default function NotePage(): null {
  return null;
}
