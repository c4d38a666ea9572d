// SPDX-License-Identifier: MIT
/*
 * A test board: one GPIO controller that records every edge and answers a key
 * read on SDO, with spi-gpio and spidev on its first four lines. Three more
 * lines go to a TM1638, which answers key reads on DIO.
 *
 * Reading /proc/lcd-board gives "nanoseconds line level" for each edge.
 * Writing 0 to it clears the record; writing n presses key n for one read.
 */
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/interrupt.h>
#include <linux/irq_sim.h>
#include <linux/irqdomain.h>
#include <linux/moduleparam.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/seq_file.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi_gpio.h>

enum { SCK, MOSI, MISO, CS, SCL, SDI, ENABLE, SDO, INHB, SPARE, CLK, DIO, STB, LINES = 16 };

#define LABEL "lcd-board"
#define MAX_EDGES 100000
#define READ_CODE_ON_WIRE 0xc2
/* Logged in place of a line number when a pull-up is asked for. */
#define PULL_UP_MARK 100
/* Likewise when the host drives DIO during the TM1638's reply. */
#define CONTENTION_MARK 101
#define TM1638_READ_KEYS 0x42

static struct { u64 ns; u8 line, level; } edges[MAX_EDGES];
static int edge_count, level[LINES], key, read_position = -1;
static bool is_output[LINES];
static u8 code;
static struct irq_domain *interrupts;

/* The TM1638's four key bytes, with the first in the low bits. */
static uint tm1638_keys;
module_param(tm1638_keys, uint, 0644);
static bool tm1638_unplugged;
module_param(tm1638_unplugged, bool, 0644);
/* The host's own pull on DIO. It is down, as on most pins of a Pi, until a pull-up is asked for. */
static bool dio_pulled_up;
module_param(dio_pulled_up, bool, 0644);
static int tm1638_clocks, reply_position = -1;
static u8 tm1638_command;

static void record(int line, int value)
{
	if (edge_count == MAX_EDGES)
		return;
	edges[edge_count].ns = ktime_get_ns();
	edges[edge_count].line = line;
	edges[edge_count++].level = value;
}

static void update_sdo(void)
{
	int value = level[ENABLE] ? read_position < 0 || read_position == key : !key;
	unsigned int irq = irq_find_mapping(interrupts, SDO);

	if (value == level[SDO])
		return;
	level[SDO] = level[MISO] = value;
	record(SDO, value);
	if (irq && !value)
		irq_set_irqchip_state(irq, IRQCHIP_STATE_PENDING, true);
}

/* What is on DIO when the host does not drive it. The module has a pull-up of its own. */
static int released_dio(void)
{
	if (tm1638_unplugged)
		return dio_pulled_up;
	if (reply_position < 0 || reply_position >= 32)
		return 1;
	return tm1638_keys >> reply_position & 1;
}

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	return line == DIO && !is_output[DIO] ? released_dio() : level[line];
}

static void check_contention(void)
{
	if (reply_position >= 0 && is_output[DIO])
		record(CONTENTION_MARK, DIO);
}

/* The chip takes a bit when CLK rises, low bit first, and puts one out when it falls. */
static void step_tm1638(unsigned int line, int value)
{
	if (line == STB || tm1638_unplugged) {
		tm1638_clocks = tm1638_command = 0;
		reply_position = -1;
	} else if (line == CLK && !level[STB]) {
		if (value && tm1638_clocks < 8)
			tm1638_command |= line_get(NULL, DIO) << tm1638_clocks++;
		if (!value && tm1638_clocks == 8 && tm1638_command == TM1638_READ_KEYS)
			reply_position++;
		check_contention();
	}
}

static void line_set(struct gpio_chip *chip, unsigned int line, int value)
{
	value = !!value;
	if (level[line] == value)
		return;
	level[line] = value;
	record(line, value);
	if (line == SCK || line == SCL) {
		if (value && !level[ENABLE])
			code = code << 1 | level[line == SCK ? MOSI : SDI];
		if (!value && read_position >= 0)
			read_position++;
	} else if (line == ENABLE && value) {
		read_position = key && code == READ_CODE_ON_WIRE ? 0 : -1;
	} else if (line == ENABLE && read_position >= 0) {
		read_position = -1;
		key = 0;
	}
	update_sdo();
	step_tm1638(line, value);
}

static int line_input(struct gpio_chip *chip, unsigned int line)
{
	/* The record has the host's side of DIO, where letting go counts as a 1. */
	if (line == DIO)
		line_set(chip, DIO, 1);
	is_output[line] = false;
	return 0;
}

static int line_output(struct gpio_chip *chip, unsigned int line, int value)
{
	is_output[line] = true;
	line_set(chip, line, value);
	check_contention();
	return 0;
}

static int line_direction(struct gpio_chip *chip, unsigned int line)
{
	return is_output[line] ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int line_config(struct gpio_chip *chip, unsigned int line, unsigned long config)
{
	if (pinconf_to_config_param(config) != PIN_CONFIG_BIAS_PULL_UP)
		return -ENOTSUPP;
	if (line == DIO)
		dio_pulled_up = true;
	record(PULL_UP_MARK, line);
	return 0;
}

static int line_irq(struct gpio_chip *chip, unsigned int line)
{
	return line == SDO ? irq_create_mapping(interrupts, line) : -ENXIO;
}

static struct gpio_chip controller = {
	.label = LABEL, .base = -1, .ngpio = LINES,
	.get = line_get, .set = line_set, .get_direction = line_direction,
	.direction_input = line_input, .direction_output = line_output,
	.set_config = line_config, .to_irq = line_irq,
};

static int show_edges(struct seq_file *file, void *unused)
{
	for (int i = 0; i < edge_count; i++)
		seq_printf(file, "%llu %d %d\n", edges[i].ns, edges[i].line, edges[i].level);
	return 0;
}

static int open_edges(struct inode *inode, struct file *file)
{
	return single_open_size(file, show_edges, NULL, 32 * edge_count + PAGE_SIZE);
}

static ssize_t take_command(struct file *file, const char __user *text, size_t length, loff_t *at)
{
	int error = kstrtoint_from_user(text, length, 10, &key);

	if (error)
		return error;
	update_sdo();
	if (!key) {
		edge_count = 0;
		for (int line = 0; line <= STB; line++)
			record(line, level[line]);
	}
	return length;
}

static const struct proc_ops board_file = {
	.proc_open = open_edges, .proc_read = seq_read, .proc_lseek = seq_lseek,
	.proc_release = single_release, .proc_write = take_command,
};

static struct gpiod_lookup_table spi_lines = {
	.dev_id = "spi_gpio.0",
	.table = {
		GPIO_LOOKUP(LABEL, SCK, "sck", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP(LABEL, MOSI, "mosi", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP(LABEL, MISO, "miso", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP(LABEL, CS, "cs", GPIO_ACTIVE_HIGH),
		{ },
	},
};

static struct spi_gpio_platform_data spi_data = { .num_chipselect = 1 };
static struct spi_board_info spidev = { .modalias = "dh2228fv", .max_speed_hz = 4000000 };

static int __init board_init(void)
{
	level[SDO] = level[MISO] = level[CLK] = level[DIO] = level[STB] = 1;
	interrupts = irq_domain_create_sim(NULL, LINES);
	gpiochip_add_data(&controller, NULL);
	gpiod_add_lookup_table(&spi_lines);
	spi_register_board_info(&spidev, 1);
	platform_device_register_data(NULL, "spi_gpio", 0, &spi_data, sizeof(spi_data));
	proc_create("lcd-board", 0666, NULL, &board_file);
	return 0;
}
late_initcall(board_init);
