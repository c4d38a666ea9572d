// Loaded into a Node-RED with --require. It logs a line for each read and each write of the memory file.
const fs = require('node:fs');

const { readFileSync, renameSync } = fs;
const isMemory = (file) => String(file).endsWith('rohm-lcd-memory.json');

fs.readFileSync = (file, ...rest) => {
  if (isMemory(file)) console.log('MEMORY read');
  return readFileSync(file, ...rest);
};

fs.renameSync = (from, to) => {
  if (isMemory(to)) console.log('MEMORY write');
  return renameSync(from, to);
};
