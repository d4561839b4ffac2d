/** One recipient or author. Both strings are text, not bytes. */
export interface Mailbox {
  /** The display name, decoded, or `""`. The sender may put anything here. */
  name: string;
  /** Without brackets, comments or route. `""` where the sender gave only a name. */
  address: string;
}

/** A named list of mailboxes, which may be empty. */
export interface Group {
  group: string;
  members: Mailbox[];
  /** Declared so that any member of a field can be asked for its address. */
  address?: undefined;
}

/** A member of an address field. `"group" in member` tells which kind. */
export type Address = Mailbox | Group;

/** A mailbox to write. */
export interface MailboxInit {
  readonly name?: string | undefined;
  readonly address: string;
}

/** A group to write. */
export interface GroupInit {
  readonly group: string;
  readonly members: readonly MailboxInit[];
}

/** A member of an address field to write. */
export type AddressInit = MailboxInit | GroupInit;
