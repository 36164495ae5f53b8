/* A plain peer: one thread, one byte a symbol, and the same bound (w + 1) n / k.
 *
 * Input: p, r, k and c; then, for each of the k rows and each of the p^r - 1 scalars, the c check
 * symbols of that multiple, one byte for each of their r digits. Prints the distance and the
 * number of words examined.
 */
#include <stdio.h>
#include <stdlib.h>

static int p, r, k, c, units, width, best;
static unsigned char *multiples;
static long long words;

static void extend(const unsigned char *sum, int first, int left, int w)
{
    unsigned char next[width];
    const unsigned char prime = p;
    const int stride = width / r;
    for (int row = first; row <= k - left; row++)
        for (int s = 0; s < (left == w ? 1 : units); s++) {
            const unsigned char *term = multiples + (size_t)(row * units + s) * width;
            if (left > 1) {
                for (int i = 0; i < width; i++) {
                    unsigned char t = sum[i] + term[i], u = t - prime;
                    next[i] = t < u ? t : u;
                }
                extend(next, row + 1, left - 1, w);
                continue;
            }
            /* The scalars are closed under negation, so count where sum and term differ. */
            unsigned char weight = 0;
            for (int block = 0; block < stride; block += 32) {
                const unsigned char *a = sum + block, *b = term + block;
                if (r == 1)
                    for (int i = 0; i < 32; i++) weight += a[i] != b[i];
                else if (r == 2)
                    for (int i = 0; i < 32; i++)
                        weight += ((a[i] ^ b[i]) | (a[i + stride] ^ b[i + stride])) != 0;
                else
                    for (int i = 0; i < 32; i++)
                        weight += ((a[i] ^ b[i]) | (a[i + stride] ^ b[i + stride]) |
                                   (a[i + 2 * stride] ^ b[i + 2 * stride])) != 0;
            }
            words++;
            if (w + weight < best) best = w + weight;
        }
}

int main(void)
{
    if (scanf("%d %d %d %d", &p, &r, &k, &c) != 4 || p > 127 || r > 3 || c > 255) return 1;
    units = (r == 1 ? p : r == 2 ? p * p : p * p * p) - 1;
    width = r * ((c + 31) / 32 * 32);
    multiples = calloc((size_t)k * units + 1, width);
    for (int i = 0; i < k * units; i++)
        for (int digit = 0; digit < r; digit++)
            for (int j = 0; j < c; j++)
                if (scanf("%hhu", multiples + i * width + digit * (width / r) + j) != 1) return 1;
    best = c + 1;
    for (int w = 1; w <= k && (w * (k + c) + k - 1) / k < best; w++)
        extend(multiples + (size_t)k * units * width, 0, w, w);
    printf("%d %lld\n", best, words);
    return 0;
}
