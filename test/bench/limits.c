// The kernel's three hot loops in C, for limits.ts. Prints the nanoseconds that a step takes.
//   limits read|tabu|spread|sweep SIZE
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { BLOCK = 64, DEGREE = 4, NOISE_LENGTH = 4096 };
typedef int8_t Replicas __attribute__((vector_size(16), aligned(1)));
typedef int32_t Words __attribute__((vector_size(16)));
typedef struct { uint32_t own, length, base, unused, pairs[2 * DEGREE]; } Row;

static size_t size, stride;
static int8_t *weights, *allowances;
static int16_t *keys, *signs, *minima;
static Replicas *states;
static Row *program;
static uint32_t state = 1;
static volatile uint64_t sink;

static uint32_t draw(void) { return state = state * 1664525 + 1013904223; }
static const int8_t *anyRow(void) { return weights + ((uint64_t)draw() * size >> 32) * stride; }

static void *noise(size_t bytes) {
  uint8_t *values = aligned_alloc(64, bytes + 64 - bytes % 64);
  for (size_t k = 0; k < bytes; k++) values[k] = draw() >> 24;
  return values;
}

/** Only reads rows, four at a time: the bandwidth that a matrix of this size can have. */
static size_t readRows(void) {
  const uint64_t *a = (void *)anyRow(), *b = (void *)anyRow();
  const uint64_t *c = (void *)anyRow(), *d = (void *)anyRow();
  uint64_t all = 0;
  for (size_t j = 0; j < stride / 8; j++) all ^= a[j] ^ b[j] ^ c[j] ^ d[j];
  sink = all;
  return 4;
}

static void addRow(int16_t *restrict to, int16_t *restrict least, const int8_t *restrict row) {
  for (size_t j = 0; j < stride; j += BLOCK) {
    for (size_t k = 0; k < BLOCK; k++) {
      to[j + k] += row[j + k] * signs[j + k];
      least[k] = to[j + k] < least[k] ? to[j + k] : least[k];
    }
  }
}

/** It keeps the least key of each lane, but chooses no move. */
static size_t tabu(void) {
  addRow(keys, minima, anyRow());
  return 1;
}

static size_t spread(void) {
  const int8_t *a = anyRow(), *b = anyRow(), *c = anyRow(), *d = anyRow();
  int16_t *restrict sums = keys;
  const int16_t p = signs[0], q = signs[1], r = signs[2], s = signs[3];
  for (size_t j = 0; j < stride; j++) sums[j] += p * a[j] + q * b[j] + r * c[j] + s * d[j];
  return 4;
}

static Replicas splat(uint32_t word) { return (Replicas)((Words){0} + (int32_t)word); }

static size_t sweep(void) {
  Replicas *all = states;
  const int8_t *allowed = allowances;
  uint32_t random = draw();
  for (const Row *row = program, *end = row + size; row < end; row++) {
    random = random * 1664525 + 1013904223;
    Replicas own = all[row->own], pull = splat(row->base);
    for (uint32_t k = 0; k < row->length; k += 4) {
      pull += all[row->pairs[k]] & splat(row->pairs[k + 1]);
      pull += all[row->pairs[k + 2]] & splat(row->pairs[k + 3]);
    }
    all[row->own] = own ^ ~((pull ^ own) - own > *(Replicas *)(allowed + (random >> 20)));
  }
  return size;
}

/** A ring of rings, visited as the kernel does: the even spins of a stretch, then the odd. */
static void layOutTorus(void) {
  size_t side = 1, next = 0;
  while (side * side < size) side++;
  states = noise(16 * size);
  allowances = noise(NOISE_LENGTH + 16);
  program = noise(size * sizeof(Row));
  for (size_t first = 0; first < size; first += 2048) {
    for (size_t odd = 0; odd < 2; odd++) {
      for (size_t i = first + odd; i < first + 2048 && i < size; i += 2) {
        const size_t steps[DEGREE] = {1, size - 1, side, size - side};
        Row *row = &program[next++];
        row->own = i;
        row->length = 2 * DEGREE;
        for (int k = 0; k < DEGREE; k++) row->pairs[2 * k] = (i + steps[k]) % size;
      }
    }
  }
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(int count, char **words) {
  if (count != 3) return 2;
  const char *name = words[1];
  size = atol(words[2]);
  stride = (size + BLOCK - 1) / BLOCK * BLOCK;
  size_t (*step)(void) = !strcmp(name, "read")   ? readRows
                         : !strcmp(name, "tabu") ? tabu
                         : !strcmp(name, "spread") ? spread
                                                   : sweep;
  if (step == sweep) layOutTorus();
  else weights = noise(size * stride);
  keys = noise(2 * stride);
  signs = noise(2 * stride);
  minima = noise(2 * BLOCK);
  size_t steps = 0;
  const double began = nanoseconds();
  while (nanoseconds() - began < 2e8) {
    for (const size_t goal = steps + 1000; steps < goal;) steps += step();
  }
  printf("%f\n", (nanoseconds() - began) / steps);
  sink = keys[0] + minima[0];
}
