const MESSAGES = {
  LIMIT_PART_COUNT: "Too many parts",
  LIMIT_FILE_SIZE: "File too large",
  LIMIT_FILE_COUNT: "Too many files",
  LIMIT_FIELD_KEY: "Field name too long",
  LIMIT_FIELD_VALUE: "Field value too long",
  LIMIT_FIELD_COUNT: "Too many fields",
  LIMIT_FIELD_NESTING: "Field name nesting too deep",
  LIMIT_FIELD_ARRAY_INDEX: "Field name array index too large",
  LIMIT_UNEXPECTED_FILE: "Unexpected file field",
  MISSING_FIELD_NAME: "Field name missing",
  INVALID_FIELD_NAME: "Invalid field name",
  STREAM_DESTROYED: "File stream was destroyed",
};

/** The cause of a `MulterError`. */
export type ErrorCode = keyof typeof MESSAGES;

/** A form that breaks a limit or a rule, with multer's codes and messages. */
export class MulterError extends Error {
  code: ErrorCode;
  /** The name of the form field at fault. */
  field?: string | undefined;
  /** The name that the client gave the file at fault. */
  filename?: string | undefined;

  constructor(code: ErrorCode, field?: string, filename?: string) {
    super();
    this.name = "MulterError";
    // Assigned, so that it is enumerable and `res.json(error)` sends it.
    this.message = Object.hasOwn(MESSAGES, code) ? MESSAGES[code] : `Unknown error: ${code}`;
    this.code = code;
    if (field) this.field = field;
    if (filename) this.filename = filename;
  }
}
