/* An adapter for zlib, or for a library with the same interface.
 *
 *     cc -o zlib-adapter zlib-adapter.c -lz
 *     jinflate-conformance --adapter -- ./zlib-adapter
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define CAPACITY (16u << 20) /* The runner sends and takes no more. */

static unsigned char input[CAPACITY], dictionary[CAPACITY], output[CAPACITY];
static unsigned input_size, dictionary_size, input_step, output_step;
static z_stream inflater; /* It serves every request, so that its reset is tested too. */

static unsigned limit(size_t size, unsigned step) { return step && step < size ? step : size; }
static size_t input_left(z_stream *s) { return input + input_size - s->next_in; }

/* Offers space for one step of output, and the next piece of input if the last has been taken. */
static void offer(z_stream *s, int wants_input) {
    if (wants_input && s->avail_in == 0) s->avail_in = limit(input_left(s), input_step);
    s->avail_out = limit(output + CAPACITY - s->next_out, output_step);
    if (s->avail_out == 0) abort();
}

static void reply(z_stream *s, int status) {
    if (status == Z_STREAM_END) {
        printf("ok %ld %ld\n", (long)(s->next_out - output), (long)(s->next_in - input));
        fwrite(output, 1, s->next_out - output, stdout);
    } else {
        printf("error %s\n", s->msg ? s->msg : zError(status));
    }
}

static void decode(z_stream *s, int window_bits) {
    int status = inflateReset2(s, window_bits);
    s->next_in = input, s->avail_in = 0, s->next_out = output;
    if (window_bits < 0 && dictionary_size) status = inflateSetDictionary(s, dictionary, dictionary_size);
    while (status == Z_OK) {
        offer(s, 1);
        status = inflate(s, Z_NO_FLUSH);
        if (status == Z_NEED_DICT) status = inflateSetDictionary(s, dictionary, dictionary_size);
        if (status == Z_STREAM_END && window_bits > 15 && input_left(s)) status = inflateReset(s); /* next member */
    }
    reply(s, status);
}

static void encode(int window_bits, int flush) {
    z_stream s = {.next_in = input, .next_out = output};
    int status = deflateInit2(&s, Z_DEFAULT_COMPRESSION, Z_DEFLATED, window_bits, 8, Z_DEFAULT_STRATEGY);
    if (dictionary_size) status = deflateSetDictionary(&s, dictionary, dictionary_size);
    /* A flush is complete only when it leaves space over. */
    for (int is_full = 0; status == Z_OK || status == Z_BUF_ERROR; is_full = s.avail_out == 0) {
        offer(&s, !is_full);
        status = deflate(&s, input_left(&s) ? flush : Z_FINISH);
    }
    reply(&s, status);
    deflateEnd(&s);
}

int main(void) {
    char line[256], verb[32], format[32];
    if (inflateInit(&inflater) != Z_OK) return 1;
    while (fgets(line, sizeof line, stdin)) {
        sscanf(line, "%31s %31s %u %u %u %u", verb, format, &input_size, &dictionary_size, &input_step, &output_step);
        if (input_size > CAPACITY || fread(input, 1, input_size, stdin) != input_size) return 1;
        if (dictionary_size > CAPACITY || fread(dictionary, 1, dictionary_size, stdin) != dictionary_size) return 1;
        int window_bits = !strcmp(format, "gzip") ? 31 : !strcmp(format, "deflate") ? 15 : -15;
        if (!strcmp(verb, "decode")) decode(&inflater, window_bits);
        else if (!strcmp(verb, "encode")) encode(window_bits, Z_NO_FLUSH);
        else if (!strcmp(verb, "encode-flush")) encode(window_bits, Z_SYNC_FLUSH);
        else puts("skip");
        fflush(stdout);
    }
    return inflateEnd(&inflater);
}
