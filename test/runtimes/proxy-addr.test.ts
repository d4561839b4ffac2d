// clientAddress beside proxy-addr, on chains of plain addresses, which both read alike.

import fc from "fast-check";
import proxyAddr from "proxy-addr";
import { expect, it } from "vitest";
import { clientAddress } from "../../src/fields/decisions/client-address";

// Few values, so that addresses often fall inside ranges and at their edges.
const octet = fc.constantFrom(0, 1, 10, 127, 128, 255);
const ipv4 = fc.tuple(octet, octet, octet, octet).map((octets) => octets.join("."));
const group = fc.constantFrom("0", "1", "7fff", "8000", "FD00");
const groups = (minLength, maxLength) =>
  fc.array(group, { minLength, maxLength }).map((list) => list.join(":"));
const ipv6 = fc.oneof(
  groups(8, 8),
  fc.tuple(groups(0, 3), groups(0, 3)).map((halves) => halves.join("::")),
);
const mapped = ipv4.map((address) => `::ffff:${address}`);
const address = fc.oneof(ipv4, ipv6, mapped);

const withPrefix = (base, min, max) =>
  fc.tuple(base, fc.integer({ min, max })).map((parts) => parts.join("/"));
const range = fc.oneof(
  address,
  withPrefix(ipv4, 1, 3),
  withPrefix(ipv4, 1, 32),
  withPrefix(ipv6, 1, 3),
  withPrefix(ipv6, 1, 128),
  withPrefix(mapped, 96, 128),
);

it("finds the address that proxy-addr finds", () => {
  const depths = new Set();
  const property = fc.property(
    address,
    fc.array(address, { maxLength: 5 }),
    fc.constantFrom(",", ", ", " , ", ",, "),
    fc.oneof(fc.nat(6), fc.array(range, { maxLength: 8 })),
    (remoteAddress, chain, separator, trust) => {
      const headers = { "x-forwarded-for": chain.join(separator) };
      const theirTrust = typeof trust === "number" ? (_, hop) => hop < trust : trust;
      const seen = proxyAddr.all({ headers, socket: { remoteAddress } }, theirTrust);
      const expected = seen.at(-1).replace("::ffff:", "");
      if (Array.isArray(trust)) depths.add(seen.length);
      expect(clientAddress(headers, remoteAddress, { trust })).toBe(expected);

      const forwarded = chain
        .map((node) => (node.includes(":") ? `for="[${node}]:80"` : `for=${node}`))
        .join(separator);
      const options = { trust, field: "forwarded" } as const;
      expect(clientAddress({ forwarded }, remoteAddress, options)).toBe(expected);
    },
  );
  fc.assert(property, { numRuns: 20_000 });
  expect(depths).toContain(4);
});
