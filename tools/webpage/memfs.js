// An in-memory file system with one directory. It implements the subset of Node's fs that Go needs to read and write
// whole files.
const memoryFiles = new Map();

function createFile(name, bytes) {
  const file = { bytes, size: bytes.length, modified: Date.now(), inode: ++createFile.count };
  memoryFiles.set(name, file);
  return file;
}
createFile.count = 0;

(() => {
  const flags = { O_WRONLY: 1, O_RDWR: 2, O_CREAT: 64, O_EXCL: 128, O_TRUNC: 512, O_APPEND: 1024, O_DIRECTORY: 65536 };
  const root = { size: 0, modified: 0, inode: 0 };
  const openFiles = new Map();
  let lastDescriptor = 2;

  const throwErrno = code => { throw Object.assign(new Error(code), { code }); };
  const normalisePath = path => path.replace(/^(\.?\/)+|^\.$/, "");
  const findFile = path =>
    normalisePath(path) === "" ? root : memoryFiles.get(normalisePath(path)) ?? throwErrno("ENOENT");
  const getOpenFile = descriptor => openFiles.get(descriptor) ?? throwErrno("EBADF");
  const buildStat = file => ({
    dev: 0, ino: file.inode, mode: file === root ? 0o40755 : 0o100644, nlink: 1, uid: 0, gid: 0, rdev: 0,
    size: file.size, blksize: 4096, blocks: 0, atimeMs: 0, mtimeMs: file.modified, ctimeMs: 0,
    isDirectory: () => file === root,
  });

  const syscalls = {
    open(path, openFlags) {
      const name = normalisePath(path), exists = memoryFiles.has(name);
      if (exists && openFlags & flags.O_EXCL) throwErrno("EEXIST");
      const shouldCreate = openFlags & flags.O_CREAT && !name.includes("/") && (!exists || openFlags & flags.O_TRUNC);
      const file = shouldCreate ? createFile(name, new Uint8Array()) : findFile(path);
      openFiles.set(++lastDescriptor, { file, cursor: 0 });
      return lastDescriptor;
    },
    read(descriptor, buffer, offset, length, position) {
      const open = getOpenFile(descriptor), cursor = position ?? open.cursor;
      if (open.file === root) throwErrno("EISDIR");
      const chunk = open.file.bytes.subarray(cursor, Math.min(open.file.size, cursor + length));
      buffer.set(chunk, offset);
      if (position === null) open.cursor += chunk.length;
      return chunk.length;
    },
    write(descriptor, buffer, offset, length, position) {
      if (descriptor <= 2) return fs.writeSync(descriptor, buffer);
      const open = getOpenFile(descriptor), file = open.file, cursor = position ?? open.cursor;
      if (cursor + length > file.bytes.length) {
        const grown = new Uint8Array(2 * (cursor + length));
        grown.set(file.bytes);
        file.bytes = grown;
      }
      file.bytes.set(buffer.subarray(offset, offset + length), cursor);
      file.size = Math.max(file.size, cursor + length);
      if (position === null) open.cursor += length;
      return length;
    },
    rename(from, to) {
      const file = findFile(from);
      memoryFiles.delete(normalisePath(from));
      memoryFiles.set(normalisePath(to), file);
    },
    unlink: path => memoryFiles.delete(normalisePath(path)) || throwErrno("ENOENT"),
    close: descriptor => openFiles.delete(descriptor),
    stat: path => buildStat(findFile(path)),
    lstat: path => buildStat(findFile(path)),
    fstat: descriptor => buildStat(getOpenFile(descriptor).file),
    readdir: () => [...memoryFiles.keys()],
    fchmod() {},
  };

  fs.constants = flags;
  process.cwd = () => "/";
  for (const [name, syscall] of Object.entries(syscalls)) {
    fs[name] = (...args) => {
      const callback = args.pop();
      let failure = null, result;
      try {
        result = syscall(...args);
      } catch (error) {
        failure = error instanceof RangeError ? { code: "ENOSPC" } : error;
      }
      callback(failure, result);
    };
  }
})();
