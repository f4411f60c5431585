export default function InboxPage(): null {
  return null;
}
