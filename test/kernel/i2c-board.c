// SPDX-License-Identifier: MIT
/*
 * Two I2C buses. Bus 1 has a write-only device at 3Eh. On bus 2 a kernel
 * driver holds that address.
 *
 * Reading /proc/lcd-i2c gives "nanoseconds address bytes", the last two in hex,
 * for each transfer that was acknowledged. Writing to it clears the record.
 */
#include <linux/i2c.h>
#include <linux/moduleparam.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>

#define ADDRESS 0x3e
#define MAX_TRANSFERS 1000
#define MAX_BYTES 64

/* Anything but 0 unplugs the device, and is the errno for its missing acknowledge. */
static int unplugged_errno;
module_param(unplugged_errno, int, 0644);

static struct { u64 ns; u16 address, length; u8 bytes[MAX_BYTES]; } transfers[MAX_TRANSFERS];
static int transfer_count;

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	if (unplugged_errno)
		return -unplugged_errno;
	if (messages->addr != ADDRESS || messages->flags & I2C_M_RD)
		return -ENXIO;
	if (count != 1 || messages->len > MAX_BYTES || transfer_count == MAX_TRANSFERS)
		return -EOVERFLOW;
	transfers[transfer_count].ns = ktime_get_ns();
	transfers[transfer_count].address = messages->addr;
	transfers[transfer_count].length = messages->len;
	memcpy(transfers[transfer_count++].bytes, messages->buf, messages->len);
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = transfer, .functionality = functionality,
};
static struct i2c_adapter free_bus = { .name = "lcd-free", .nr = 1, .algo = &algorithm };
static struct i2c_adapter held_bus = { .name = "lcd-held", .nr = 2, .algo = &algorithm };

static int show_transfers(struct seq_file *file, void *unused)
{
	for (int i = 0; i < transfer_count; i++)
		seq_printf(file, "%llu %02x %*phN\n", transfers[i].ns, transfers[i].address,
			   transfers[i].length, transfers[i].bytes);
	return 0;
}

static int open_transfers(struct inode *inode, struct file *file)
{
	return single_open(file, show_transfers, NULL);
}

static ssize_t clear_transfers(struct file *file, const char __user *text, size_t length, loff_t *at)
{
	transfer_count = 0;
	return length;
}

static const struct proc_ops transfers_file = {
	.proc_open = open_transfers, .proc_read = seq_read, .proc_lseek = seq_lseek,
	.proc_release = single_release, .proc_write = clear_transfers,
};

static int __init i2c_board_init(void)
{
	i2c_add_numbered_adapter(&free_bus);
	i2c_add_numbered_adapter(&held_bus);
	i2c_new_dummy_device(&held_bus, ADDRESS);
	proc_create("lcd-i2c", 0666, NULL, &transfers_file);
	return 0;
}
late_initcall(i2c_board_init);
