import type { Field } from "../core/field";
import { type Auth, type AuthInit, credentialsField } from "./shared/auth";

/** Proxy-Authorization: a client's credentials for a proxy. RFC 9110 §11.7.2. */
export const proxyAuthorization: Field<Auth, Auth, AuthInit> =
  /* @__PURE__ */ credentialsField("Proxy-Authorization");
