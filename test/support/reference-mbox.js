/** Splits a whole mailbox, a byte string, line by line. `isEnvelope` gets the text after "From ". */
export function referenceMbox(mailbox, isEnvelope) {
  const entries = [];
  let offset = /^(\xef\xbb\xbf)?(\r?\n)*/.exec(mailbox)[0].length;
  for (const line of mailbox.slice(offset).match(/[^\n]*\n|[^\n]+/g) ?? []) {
    const envelope = line.slice(5).replace(/\r?\n?$/, "");
    const fits = line.length <= (line.endsWith("\n") ? 1000 : 999);
    if (line.startsWith("From ") && fits && isEnvelope(envelope)) {
      entries.push({ envelope, offset, lines: [] });
    } else {
      if (entries.length === 0) entries.push({ envelope: "", offset, lines: [] });
      entries.at(-1).lines.push(line.replace(/^>(>*From )/, "$1"));
    }
    offset += line.length;
  }
  return entries.map(({ lines, ...entry }) => {
    if (/^\r?\n$/.test(lines.at(-1))) lines.pop();
    return { ...entry, content: lines.join("") };
  });
}
