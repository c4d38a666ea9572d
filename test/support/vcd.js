/** The changes in a Value Change Dump of one-bit wires, as { timeNs, name, level }. */
function parseVcd(text) {
  const [, count, unit] = /\$timescale\s+(\d+)\s*(ns|us)/.exec(text);
  const tickNs = Number(count) * (unit === 'us' ? 1000 : 1);
  const names = new Map(
    [...text.matchAll(/\$var wire 1 (\S+) (\S+)/g)].map((match) => [match[1], match[2]]),
  );
  const changes = [];
  let timeNs = 0;
  for (const word of text.slice(text.indexOf('$enddefinitions')).split(/\s+/)) {
    if (word[0] === '#') timeNs = Number(word.slice(1)) * tickNs;
    else if (/^[01]/.test(word))
      changes.push({ timeNs, name: names.get(word.slice(1)), level: Number(word[0]) });
  }
  return changes;
}

module.exports = { parseVcd };
