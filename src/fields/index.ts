export type { Dialect } from "../syntax/dialect";
export { splitList } from "../syntax/list";
export type { Params } from "../syntax/params";
export { ParseError } from "../syntax/parse-error";
export { accept, acceptCharset, acceptEncoding, acceptLanguage, te } from "./accept";
export {
  type Auth,
  authorization,
  proxyAuthenticate,
  proxyAuthorization,
  wwwAuthenticate,
} from "./auth";
export { decodeBasic, encodeBasic } from "./basic";
export { type CacheControl, cacheControl } from "./cache-control";
export { type ContentDisposition, contentDisposition } from "./content-disposition";
export { contentMd5 } from "./content-md5";
export { contentType } from "./content-type";
export { cookie } from "./cookie";
export {
  date,
  expires,
  ifModifiedSince,
  ifUnmodifiedSince,
  lastModified,
  retryAfter,
} from "./dates";
export { defineField, type FieldDefinition } from "./define-field";
export { type EntityTag, etag, ifMatch, ifNoneMatch, ifRange } from "./etag";
export type { Field, FieldOptions } from "./field";
export { forwarded } from "./forwarded";
export { hasBody } from "./framing";
export { from } from "./from";
export { type HeaderSource, missingFields, type RequestLike } from "./header-source";
export { type Host, host } from "./host";
export { type StrictTransportSecurity, strictTransportSecurity } from "./hsts";
export { type Link, link } from "./link";
export { type MediaType, matchMediaType } from "./media-type";
export { negotiateCharset, negotiateEncoding, negotiateLanguage, negotiateType } from "./negotiate";
export { age, contentLength, maxForwards } from "./numbers";
export { evaluatePreconditions, type Validators } from "./preconditions";
export { type ProductOrComment, server, userAgent } from "./products";
export { type ContentRange, contentRange, type RangeSet, type RangeSpec, range } from "./range";
export { type ByteRange, type RangeDecision, resolveRange } from "./resolve-range";
export { safeFilename } from "./safe-filename";
export { type SetCookie, setCookie } from "./set-cookie";
export { splitSetCookie } from "./split-set-cookie";
export {
  acceptRanges,
  allow,
  connection,
  contentEncoding,
  contentLanguage,
  expect,
  pragma,
  trailer,
  transferEncoding,
  vary,
} from "./token-lists";
export { type UpgradeProtocol, upgrade } from "./upgrade";
export { contentLocation, location, referer } from "./uri";
export { type ViaHop, via } from "./via";
export { type WarningValue, warning } from "./warning";
export type { MediaRange, Weighted } from "./weighted";
