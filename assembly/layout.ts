// The memory that the core and its wrapper share. The AssemblyScript core and the TypeScript
// wrapper both compile this file, so it holds integer constants and nothing else.

export const MEMORY_BYTES = 131072;

/** 256 bytes: the classes of each byte. The wrapper fills it once. */
export const CLASS_TABLE = 0;
/** 16 bytes: bit `high` of entry `low` tells whether byte `high << 4 | low` is in `token`. */
export const TOKEN_TABLE = 256;

/** What a head scan reports beside its flags, as indexes of 32-bit words. */
export const REPORT_COUNT = 68;
/** Where the last record's line ends. */
export const REPORT_FIELDS_END = 69;
/** Where the last whole line ends, the empty line included. */
export const REPORT_END = 70;
/** Where a plain start line's CRLF stands. */
export const REPORT_START_LINE_END = 71;
/** Where a plain request line's method ends. */
export const REPORT_METHOD_END = 72;

/** 32 bytes of 0xFF, then 32 of 0: a load from it masks a prefix. */
export const PREFIX_MASKS = 512;
/** 1,024 bytes: the id of the common name with each hash, or 0. */
export const NAME_HASH_TABLE = 1024;
/** Any odd number that gives the common names distinct hashes, which a test checks. */
export const NAME_HASH_FACTOR = 0x34107abf;
export const NAME_HASH_SHIFT = 22;
/** Each common name and a colon, by id. */
export const NAME_TABLE = 2048;
export const NAME_BYTES = 32;

/** Input is copied here. A sentinel follows it, and vector loads may run past that. */
export const WINDOW = 8192;
/** The longest input of a head scan: an offset must fit in two 7-bit digits. */
export const HEAD_WINDOW_BYTES = 16383;

// The index lies just below the first byte scanned, so that one string can hold both. Every byte
// of it is below 0x80, so that a UTF-8 decoder can make that string.

/** Highest are the slots, one per common name: 0, the number of its record from 1, or REPEATED. */
export const SLOT_BYTES = 64;
export const REPEATED = 127;

// Below them, growing downward, a record describes each line and the lines that continue it.

export const MAX_RECORDS = 126;
export const RECORD_BYTES = 8;
/** From the first byte scanned, in two digits of 7 bits, the low one first. */
export const RECORD_VALUE_START = 0;
export const RECORD_VALUE_END = 2;
/** The id of a common name in its usual spelling, or 0. */
export const RECORD_NAME_ID = 4;
export const RECORD_NAME_LENGTH = 5;
/** From the line's start to the value's. */
export const RECORD_VALUE_OFFSET = 6;
export const RECORD_FLAGS = 7;

// Flags of a record. A scan returns those of all its records together.

/** A control byte other than tab. Also a byte class. */
export const CONTROL = 1;
/** A byte above 0x7F. Also a byte class. */
export const NON_ASCII = 2;
export const BARE_LF = 4;
export const FOLDED = 8;
/** No `token ":"` at the start, or a value too far from it. Only the line's start is known. */
export const IRREGULAR = 16;
/** Of a scan alone: it reached an empty line. */
export const COMPLETE = 32;

// What a scan expects before the fields. It stops with IRREGULAR unless that line is plain.

export const NO_START_LINE = 0;
export const REQUEST_LINE = 1;
export const STATUS_LINE = 2;

// A delimiter search reads the window, and a needle that the wrapper has written.

/** The longest input of a search. */
export const SEARCH_WINDOW_BYTES = 65536;
/** LF, two dashes and a boundary: up to 255 bytes. */
export const NEEDLE = 4096;
/** 256 bytes, for the js engine: how far the needle can move on when it ends over each byte. */
export const NEEDLE_SHIFTS = 4352;
