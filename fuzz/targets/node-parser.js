import { HTTPParser } from "node:_http_common";
import { fromBytes, toBytes } from "../oracles.js";

/** What a handler of heads tells Node's parser. */
const [READ_BODY, SKIP_BODY, TUNNEL] = [0, 1, 2];

/**
 * The whole messages that Node's parser reads before any error, and whether there was none. A message
 * is its `body` and, if it upgrades, `tunnelAt`, the offset of the other protocol's first byte.
 * A request's upgrade is then declined. `method` is that of the first request, when reading responses.
 */
export function readWithNode(side, text, method) {
  const parser = new HTTPParser();
  const messages = [];
  let pendingMethod = method;
  let body = "";
  let upgrades = false;
  let upgraded;
  parser[HTTPParser.kOnHeaders] = () => {};
  parser[HTTPParser.kOnHeadersComplete] = (...facts) => {
    const [status, , upgrade] = facts.slice(5);
    upgrades = upgrade;
    if (side === "request" || (status >= 100 && status < 200)) return READ_BODY;
    const answered = pendingMethod;
    pendingMethod = undefined;
    if (answered === "HEAD") return SKIP_BODY;
    if (answered !== "CONNECT" || status < 200 || status > 299) return READ_BODY;
    upgrades = true;
    return TUNNEL;
  };
  parser[HTTPParser.kOnBody] = (data) => {
    body += fromBytes(data);
  };
  parser[HTTPParser.kOnMessageComplete] = () => {
    messages.push({ body, tunnelAt: undefined });
    if (upgrades) upgraded = messages.at(-1);
    body = "";
  };

  function readAll() {
    for (let at = 0; at < text.length; ) {
      // Node reports no errors once a head has offered an upgrade, so each stretch starts afresh.
      parser.initialize(side === "request" ? HTTPParser.REQUEST : HTTPParser.RESPONSE, {});
      upgraded = undefined;
      const taken = parser.execute(toBytes(text.slice(at)));
      if (taken instanceof Error) return false;
      at += taken;
      if (!upgraded) return at === text.length && !(parser.finish() instanceof Error);
      upgraded.tunnelAt = at;
      if (side === "response") return true;
    }
    return true;
  }
  const isWhole = readAll();
  parser.close();
  return { messages, isWhole };
}
