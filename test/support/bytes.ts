// A byte string holds one character per byte, which lets a test spell any input as a literal.

export const toBytes = (byteString: string) => new Uint8Array(Buffer.from(byteString, "latin1"));

export const fromBytes = (bytes: Uint8Array) => Buffer.from(bytes).toString("latin1");

/** The UTF-8 bytes of `text`, as a byte string. */
export const utf8 = (text: string) => Buffer.from(text, "utf8").toString("latin1");

/** Lines, each ended by CRLF. */
export const lines = (...list: string[]) => list.map((line) => `${line}\r\n`).join("");

/** Lines and the empty line after them. */
export const head = (...list: string[]) => lines(...list, "");
