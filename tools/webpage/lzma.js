// decodeLZMA decodes input, a raw LZMA stream with lc=3, lp=0 and pb=0, until output is full. LZMA is a third smaller
// than the formats that browsers decompress natively.
function decodeLZMA(input, output) {
  // The offset of each probability model. A length model has two choice bits, and bit trees of 3, 3 and 8 bits.
  const isMatch = 0, isRepeat = 12, isRepeat0 = 24, isLongRepeat = 36, isRepeat1 = 48, isRepeat2 = 60;
  const distanceSlots = 72, nearDistances = 328, alignment = 456;
  const matchLength = 472, repeatLength = 746, literals = 1020;
  const probabilities = new Uint16Array(literals + 8 * 0x300).fill(1024);

  // The range decoder's unsigned state is stored as int32 in a typed array: engines box large numbers in closures.
  const coder = Int32Array.of(-1, new DataView(input.buffer).getInt32(1), 5); // range, code, bytes read
  const distances = new Int32Array(4);
  let state = 0, position = 0;

  // decodeTree decodes a symbol of count bits with the bit tree at offset, starting from node. It dominates the
  // running time, so it uses masks instead of branches.
  function decodeTree(offset, count, node = 1) {
    let range = coder[0], code = coder[1];
    const leaves = 1 << count;
    while (node < leaves) {
      const probability = probabilities[offset + node], bound = Math.imul(range >>> 11, probability);
      const bitMask = ((code ^ 1 << 31) < (bound ^ 1 << 31)) - 1;
      range = bound + (range - bound - bound & bitMask) | 0;
      code = code - (bound & bitMask) | 0;
      probabilities[offset + node] = probability - (probability - (2017 & ~bitMask) >> 5);
      node = (node << 1) - bitMask;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = code << 8 | input[coder[2]++];
      }
    }
    coder[0] = range;
    coder[1] = code;
    return node - leaves;
  }

  const decodeBit = offset => decodeTree(offset - 1, 1);

  function decodeDirectBits(count) {
    let range = coder[0], code = coder[1], value = 0;
    while (count-- > 0) {
      range = range >>> 1 | 0;
      const bitMask = ~(code - range >> 31);
      code = code - (range & bitMask) | 0;
      value = (value << 1) - bitMask;
      if (range >>> 24 === 0) {
        range <<= 8;
        code = code << 8 | input[coder[2]++];
      }
    }
    coder[0] = range;
    coder[1] = code;
    return value;
  }

  function decodeReverseTree(offset, count) {
    let value = 0;
    for (let i = 0, node = 1; i < count; i++) {
      const next = decodeBit(offset + node);
      node = node << 1 | next;
      value |= next << i;
    }
    return value;
  }

  function decodeLength(offset) {
    if (!decodeBit(offset)) return 2 + decodeTree(offset + 2, 3);
    return !decodeBit(offset + 1) ? 10 + decodeTree(offset + 10, 3) : 18 + decodeTree(offset + 18, 8);
  }

  function decodeDistance(count) {
    const slot = decodeTree(distanceSlots + 64 * Math.min(count - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1, base = (2 | slot & 1) << bits;
    if (slot < 14) return base + decodeReverseTree(nearDistances + base - slot, bits);
    return base + (decodeDirectBits(bits - 4) << 4) + decodeReverseTree(alignment, 4);
  }

  // After a match, the byte at the last distance selects the probabilities until the first bit that differs from it.
  function decodeLiteral() {
    const offset = literals + 0x300 * (position > 0 ? output[position - 1] >> 5 : 0);
    let node = 1;
    if (state >= 7) {
      let matchByte = output[position - distances[0] - 1];
      for (let isMatching = true; isMatching && node < 256; matchByte <<= 1) {
        const matchBit = matchByte >> 7 & 1, next = decodeBit(offset + (1 + matchBit << 8) + node);
        node = node << 1 | next;
        isMatching = next === matchBit;
      }
    }
    output[position++] = decodeTree(offset, 8, node);
    state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
  }

  function moveToFront(index, value) {
    for (let i = index; i > 0; i--) distances[i] = distances[i - 1];
    distances[0] = value;
  }

  // decodeMatch moves the match's distance to the front of distances, and returns its length.
  function decodeMatch() {
    const prevState = state;
    if (!decodeBit(isRepeat + prevState)) {
      const count = decodeLength(matchLength);
      moveToFront(3, decodeDistance(count));
      state = prevState < 7 ? 7 : 10;
      return count;
    }
    if (decodeBit(isRepeat0 + prevState)) {
      const index = !decodeBit(isRepeat1 + prevState) ? 1 : 2 + decodeBit(isRepeat2 + prevState);
      moveToFront(index, distances[index]);
    } else if (!decodeBit(isLongRepeat + prevState)) {
      state = prevState < 7 ? 9 : 11;
      return 1;
    }
    state = prevState < 7 ? 8 : 11;
    return decodeLength(repeatLength);
  }

  while (position < output.length) {
    if (!decodeBit(isMatch + state)) {
      decodeLiteral();
      continue;
    }
    const end = position + decodeMatch(), distance = distances[0] + 1;
    for (let i = position; i < end; i++) output[i] = output[i - distance];
    position = end;
  }
}
