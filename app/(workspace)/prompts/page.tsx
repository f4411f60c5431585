export default function PromptsPage(): null {
  return null;
}
