// Generators of every field's values.

import fc from "fast-check";

type Strings = fc.Arbitrary<string>;

const FRAGMENTS = [
  ...'""\\,,;;==  \t()<>[]/*:@-.%#\'aAq01é日\r\n\0',
  ...[
    "W/",
    "a/b",
    "q=0",
    "a=b",
    ", ",
    "; ",
    "bytes",
    "max-age=",
    "110 ",
    "1.1 ",
    "__proto__",
    "%41",
    "=?utf-8?q?a?=",
  ],
];

/** Short strings that are dense in the characters that grammars care about. */
export const noise: Strings = fc
  .array(fc.constantFrom(...FRAGMENTS), { maxLength: 6 })
  .map((parts) => parts.join(""));

/** Records with the `required` keys, and any of the `optional` ones. */
function shape(
  required: Record<string, fc.Arbitrary<unknown>>,
  optional: Record<string, fc.Arbitrary<unknown>> = {},
) {
  return fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });
}

/** Valid values by the name of their field, with each string's generator passed through `vary`. */
export function valuesOfFields(
  vary: (valid: Strings) => Strings,
): Record<string, fc.Arbitrary<unknown>> {
  const like = (pattern: RegExp) => vary(fc.stringMatching(pattern));
  const list = (member: fc.Arbitrary<unknown>) => fc.array(member, { minLength: 1, maxLength: 3 });
  const token = like(/^x[a-z0-9!#$%&'+.^_`|~-]{0,4}$/);
  const text = like(/^[a-c \t",;=\\()<>%\x80-\xff]{0,6}$/);
  const unicode = vary(fc.string({ unit: "binary", maxLength: 6 }));
  const dictionary = (minKeys: number) => fc.dictionary(token, text, { minKeys, maxKeys: 2 });
  const params = dictionary(0);
  const count = fc.nat();
  const yes = fc.constant(true);
  const date = fc.integer({ min: -11e9, max: 25e10 }).map((seconds) => new Date(seconds * 1000));
  const q = fc.nat(1000).map((thousandths) => thousandths / 1000);
  const type = like(/^[a-z]{1,4}\/[a-z+.-]{1,5}$/);
  const language = like(/^[a-zA-Z]{2,3}(-[a-zA-Z0-9]{1,8}){0,2}$/);
  const uri = like(/^(https:\/\/a\.test)?\/[a-z,;=@]{1,5}(\?[a-z/?]{0,3}%20)?$/);
  const tag = shape({ tag: like(/^[!#-~\x80-\xff]{0,6}$/), weak: fc.boolean() });
  const cookieValue = like(/^[!#-+\--:<-[\]-~]{0,6}$/);
  const auth = fc.oneof(
    shape({ scheme: token, params }),
    shape({ scheme: token, token68: like(/^[a-zA-Z0-9+/]{1,6}={0,2}$/), params: fc.constant({}) }),
    shape({ scheme: fc.constant("digest"), params: shape({ realm: text, username: unicode }) }),
  );
  const product = shape({ product: token }, { version: token });
  const span = fc.tuple(count, count).map(([first, more]) => ({ first, last: first + more }));
  const origin = like(/^(null|(https?|app-x):\/\/([a-zA-Z.-]{1,6}|\[::1\])(:[1-9]\d{0,3})?)$/);
  const named = (value: fc.Arbitrary<unknown>, minKeys = 1, name = token) =>
    fc.dictionary(name, value, { minKeys, maxKeys: 2 });
  // An empty value is written as none, which reads back as true.
  const filled = text.filter((value) => value !== "");
  const groups = {
    contentType: shape({ type, params }),
    contentDisposition: fc.oneof(
      shape({ type: token, params }),
      unicode.map((filename) => ({ type: "inline", filename, params: { filename } })),
    ),
    accept: list(shape({ type, params, q })),
    "acceptCharset acceptEncoding te": list(shape({ value: token, q })),
    acceptLanguage: list(shape({ value: language, q })),
    cacheControl: shape(
      {},
      {
        maxAge: count,
        noStore: yes,
        maxStale: fc.oneof(yes, count),
        private: fc.oneof(yes, list(token)),
        extensions: dictionary(1),
      },
    ),
    etag: tag,
    "ifMatch ifNoneMatch": fc.oneof(fc.constant("*"), list(tag)),
    ifRange: fc.oneof(tag, date),
    "date lastModified ifModifiedSince ifUnmodifiedSince expires": date,
    retryAfter: fc.oneof(count, date),
    "age maxForwards contentLength": count,
    range: shape({
      unit: token,
      ranges: list(fc.oneof(span, shape({ first: count }), shape({ suffix: count }))),
    }),
    contentRange: fc.oneof(
      shape({ unit: token, size: count }),
      span.map((part) => ({ unit: "bytes", ...part, size: part.last + 1 })),
    ),
    cookie: list(fc.tuple(token, cookieValue)),
    setCookie: shape(
      { name: token, value: cookieValue },
      {
        expires: date,
        maxAge: count,
        domain: like(/^[a-z]{1,4}\.test$/),
        path: like(/^\/[a-z,="/]{0,4}$/),
        secure: yes,
        httpOnly: yes,
        partitioned: yes,
        sameSite: vary(fc.constantFrom("strict", "lax", "none")),
        extensions: fc.dictionary(token, fc.oneof(yes, token), { minKeys: 1, maxKeys: 2 }),
      },
    ),
    strictTransportSecurity: shape({
      maxAge: count,
      includeSubDomains: fc.boolean(),
      preload: fc.boolean(),
    }),
    "wwwAuthenticate proxyAuthenticate": list(auth),
    "authorization proxyAuthorization": auth,
    link: list(shape({ target: uri, params: fc.oneof(params, shape({ title: unicode })) })),
    forwarded: list(dictionary(1)),
    via: list(shape({ protocol: token, version: token, by: token }, { comment: text })),
    warning: list(
      shape({ code: fc.nat(999), text }, { agent: token.filter((agent) => agent !== "-"), date }),
    ),
    "userAgent server": fc
      .tuple(product, list(fc.oneof(product, shape({ comment: text }))))
      .map(([first, rest]) => [first, ...rest]),
    upgrade: list(shape({ protocol: token }, { version: token })),
    host: shape({ host: like(/^([a-z.-]{1,6}|\[::[0-9a-f]{1,4}\])$/) }, { port: fc.nat(65_535) }),
    "connection trailer vary allow acceptRanges contentEncoding transferEncoding pragma expect":
      list(token),
    "accessControlAllowHeaders accessControlExposeHeaders accessControlRequestHeaders": list(token),
    "accessControlAllowMethods secWebSocketProtocol": list(like(/^[a-zA-Z.*-]{1,6}$/)),
    accessControlRequestMethod: like(/^[a-zA-Z-]{1,6}$/),
    accessControlAllowCredentials: yes,
    accessControlAllowOrigin: fc.oneof(origin, fc.constant("*")),
    accessControlMaxAge: count,
    origin,
    xForwardedFor: list(vary(fc.oneof(fc.ipV4(), fc.ipV6(), fc.constant("[::1]:80")))),
    contentSecurityPolicy: list(
      named(fc.array(like(/^[!-+\--:<-~]{1,6}$/), { maxLength: 3 }), 1, like(/^[a-z-]{1,6}$/)),
    ),
    referrerPolicy: vary(fc.constantFrom("no-referrer", "same-origin", "unsafe-url")),
    secWebSocketExtensions: list(
      shape({ name: token, params: named(fc.oneof(yes, token.filter(Boolean)), 0) }),
    ),
    prefer: named(shape({ params: named(fc.oneof(yes, filled), 0) }, { value: filled })),
    serverTiming: list(
      shape(
        { name: token },
        {
          duration: fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }),
          description: text,
          extensions: dictionary(1),
        },
      ),
    ),
    altSvc: fc.oneof(
      fc.constant("clear"),
      list(
        shape(
          { protocol: like(/^[a-z0-9/%=", \xe9]{1,6}$/), port: fc.nat(65_535) },
          {
            host: like(/^([a-z.-]{1,6}|\[::1\])$/).filter(Boolean),
            maxAge: count,
            persist: yes,
            extensions: dictionary(1),
          },
        ),
      ),
    ),
    keepAlive: shape({}, { timeout: count, max: count, extensions: named(fc.oneof(yes, filled)) }),
    contentLanguage: list(language),
    "location contentLocation referer": uri,
    from: like(/^([a-z]{1,4}@a\.test|"[a-z, ]{0,4}" <a@b\.test>)$/),
    contentMd5: fc.uint8Array({ minLength: 16, maxLength: 16 }),
  };
  return Object.fromEntries(
    Object.entries(groups).flatMap(([names, values]) =>
      names.split(" ").map((name) => [name, values]),
    ),
  );
}
