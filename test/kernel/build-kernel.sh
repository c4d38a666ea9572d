#!/usr/bin/env bash
# Builds a tiny Linux with board.c and i2c-board.c in it and prints the image's path.
# The tree is cached outside the repository, so only the first build takes minutes.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
source_archive=/usr/src/linux-source-6.12.tar.xz
cache=${XDG_CACHE_HOME:-$HOME/.cache}/node-red-rohm-lcd
tree=$cache/linux-source-6.12
options=(64BIT PRINTK TTY SERIAL_8250 SERIAL_8250_CONSOLE BLK_DEV_INITRD BINFMT_ELF BINFMT_SCRIPT
  PROC_FS SYSFS DEVTMPFS SHMEM TMPFS FUTEX EPOLL EVENTFD SIGNALFD TIMERFD POSIX_TIMERS
  ADVISE_SYSCALLS MULTIUSER CONFIGFS_FS EXPERT GPIOLIB GPIO_SYSFS GPIO_CDEV GPIO_SIM
  SPI SPI_MASTER SPI_GPIO SPI_SPIDEV I2C I2C_CHARDEV KERNEL_GZIP)

image=$cache/bzImage-$(cat "$here"/*.c "$0" | sha256sum | cut -c1-16)
if [ ! -f "$image" ]; then
  if [ ! -f "$tree/.unpacked" ]; then
    [ -f "$source_archive" ] || { echo "Install Debian's linux-source-6.12 first." >&2; exit 1; }
    mkdir -p "$cache"
    tar -xf "$source_archive" -C "$cache"
    touch "$tree/.unpacked"
  fi
  cd "$tree"
  for board in board i2c-board; do
    cp "$here/$board.c" "drivers/gpio/lcd-$board.c"
    rule="obj-y += lcd-$board.o"
    grep -qxF "$rule" drivers/gpio/Makefile || echo "$rule" >> drivers/gpio/Makefile
  done
  # Stock spi-gpio ignores the speed that it is asked for. A hardware controller keeps to it, and so must this one.
  sed -i 's/^#define spidelay(nsecs).*/#define spidelay(nsecs) for (u64 end = ktime_get_ns() + (nsecs); ktime_get_ns() < end;)/' drivers/spi/spi-gpio.c
  {
    make -s tinyconfig
    scripts/config --disable KERNEL_XZ
    for option in "${options[@]}"; do scripts/config --enable "$option"; done
    make -s olddefconfig
    make -s -j"$(nproc)" bzImage
  } >&2
  cp arch/x86/boot/bzImage "$image"
fi
echo "$image"
