import { getSystemErrorName } from 'node:util';
import { type Host, loadNative } from '../host';

/** The two calls that the character device needs and Node.js lacks. */
export interface Syscalls {
  /** Throws an error with the errno's name as its `code`. */
  ioctl(fd: number, request: number, struct: Buffer): void;
  /** Returns the function that stops watching. */
  onReadable(fd: number, callback: () => void): () => void;
}

interface KoffiModule {
  load(library: null): {
    func(prototype: string): (fd: number, request: number, struct: Buffer) => number;
  };
  errno(): number;
  node: { poll(fd: number, options: { readable: true }, callback: () => void): { close(): void } };
}

const bound = new WeakMap<Host, Syscalls>();

function bind(koffi: KoffiModule): Syscalls {
  // The process's own symbols include its C library, be that glibc or musl.
  const ioctl = koffi.load(null).func('int ioctl(int fd, unsigned long request, void *struct_)');
  return {
    ioctl(fd, request, struct) {
      if (ioctl(fd, request, struct) >= 0) return;
      const code = getSystemErrorName(-koffi.errno());
      throw Object.assign(new Error(`ioctl: ${code}`), { code });
    },
    onReadable(fd, callback) {
      let handle: { close(): void } | undefined = koffi.node.poll(fd, { readable: true }, callback);
      return () => {
        handle?.close();
        handle = undefined;
      };
    },
  };
}

export function syscalls(host: Host): Syscalls {
  const system = bound.get(host) ?? bind(loadNative<KoffiModule>(host, 'koffi'));
  bound.set(host, system);
  return system;
}
