export type { Address, AddressInit, Group, GroupInit, Mailbox, MailboxInit } from "./address";
export { bcc, cc, from, replyTo, sender, to } from "./address-fields";
export { date, type MailDate, type MailDateInit } from "./date";
export { contentId, inReplyTo, messageId, references } from "./ids";
