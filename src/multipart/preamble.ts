import { ByteBuffer } from "../syntax/byte-buffer";
import { toByteString } from "../syntax/bytes";
import type { Run } from "./segments";

/** What precedes the first delimiter. It means nothing, unless no part ever follows. */
export class Preamble {
  readonly #bytes = new ByteBuffer();
  readonly #most: number;
  /** Whether all of it was kept. */
  isWhole = true;

  /** Keeps up to `most` bytes. */
  constructor(most: number) {
    this.#most = most;
  }

  get isBlank(): boolean {
    return this.#bytes.view().every((byte) => byte <= 0x20);
  }

  /** Whether a form's part is in it, behind a delimiter that is not the declared one. */
  get holdsPart(): boolean {
    return /^content-disposition:/im.test(toByteString(this.#bytes.view()));
  }

  read(run: Run): void {
    const kept = Math.min(run.length, this.#most - this.#bytes.length);
    this.isWhole &&= kept === run.length;
    this.#bytes.append(run.bytes, run.from, run.from + kept);
    run.skip(run.length);
  }

  take(): Uint8Array {
    return this.#bytes.take();
  }
}
