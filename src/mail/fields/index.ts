export type { Address, AddressInit, Group, GroupInit, Mailbox, MailboxInit } from "./address";
export { bcc, cc, from, replyTo, sender, to } from "./address-fields";
export {
  type AuthenticationResult,
  type AuthenticationResults,
  authenticationResults,
} from "./authentication-results";
export { date, type MailDate, type MailDateInit } from "./date";
export { type DkimSignature, dkimSignature } from "./dkim-signature";
export { contentId, inReplyTo, messageId, references } from "./ids";
export { type ListId, listId } from "./list-id";
export { listUnsubscribe } from "./list-unsubscribe";
export { type Received, received } from "./received";
export { returnPath } from "./return-path";
