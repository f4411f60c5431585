export default function FilePage(): null {
  return null;
}
