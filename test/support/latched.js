// What a chip ends up holding after a list of transactions, each as hex. These decoders follow the
// datasheets and use nothing of the product's, so they can judge it and other drivers alike.

const bytesOf = (hex) => [...Buffer.from(hex.replaceAll(' ', ''), 'hex')];

/** `ram` has a nibble for each pin, with COM0 in its top bit. What is never written stays `fill`. */
function latchedByHt1621(transactions, fill) {
  const chip = { ram: Array(32).fill(fill), isRunning: false, isOn: false };
  for (const hex of transactions) {
    const bits = bytesOf(hex)
      .map((byte) => byte.toString(2).padStart(8, '0'))
      .join('');
    if (bits.startsWith('101')) {
      const address = parseInt(bits.slice(3, 9), 2);
      for (const [offset, nibble] of bits.slice(9).match(/.{4}/g).entries())
        chip.ram[(address + offset) % 32] = parseInt(nibble, 2);
      continue;
    }
    if (!bits.startsWith('100')) throw new Error(`${hex} is neither a command nor a write`);
    for (const word of bits.slice(3).match(/.{9}/g)) {
      const code = parseInt(word.slice(0, 8), 2);
      if (code === 0x00) Object.assign(chip, { isRunning: false, isOn: false });
      if (code === 0x01) chip.isRunning = true;
      if (code === 0x02 || code === 0x03) chip.isOn = code === 0x03;
      if (code >> 2 === 0b110) chip.oscillator = 'RC';
      if (code >> 4 === 2) chip.biasAndCommons = code & 0b1101;
    }
  }
  return chip;
}

/** For the BU9796 and the BU9792. `ram` is as above, for the first `pinCount` pins. */
function latchedByBu979x(transactions, fill, pinCount) {
  const chip = { ram: Array(pinCount).fill(fill), isOn: false, bias: 3, blink: 0, allPixels: 0 };
  let address = 0;
  for (const hex of transactions) {
    const bytes = bytesOf(hex);
    const commandCount = bytes.findIndex((byte) => byte < 0x80) + 1 || bytes.length;
    for (const code of bytes.slice(0, commandCount).map((byte) => byte & 0x7f)) {
      if (code >> 5 === 0b00) address = code;
      if (code >> 5 === 0b10) Object.assign(chip, { isOn: (code & 8) > 0, bias: code & 4 ? 2 : 3 });
      if (code >> 3 === 0b1101) chip.hasExternalClock = (code & 1) > 0;
      if (code >> 3 === 0b1110) chip.blink = code & 3;
      if (code >> 2 === 0b11111) chip.allPixels = code & 3;
    }
    for (const nibble of bytes.slice(commandCount).flatMap((byte) => [byte >> 4, byte & 15])) {
      if (address < pinCount) chip.ram[address] = nibble;
      address++;
    }
  }
  return { hasExternalClock: false, ...chip };
}

/** `ram` has a byte for each address. The transactions hold values, not the order on the wire. */
function latchedByTm1638(transactions, fill) {
  const chip = { ram: Array(16).fill(fill), isOn: false };
  let countsUp = true;
  for (const [code, ...data] of transactions.map(bytesOf)) {
    if (code >> 6 === 1) countsUp = (code & 4) === 0;
    if (code >> 6 === 2) chip.isOn = (code & 8) > 0;
    if (code >> 6 !== 3) continue;
    for (const [offset, byte] of data.entries())
      chip.ram[(code & 15) + (countsUp ? offset : 0)] = byte;
  }
  return chip;
}

module.exports = { bytesOf, latchedByBu979x, latchedByHt1621, latchedByTm1638 };
