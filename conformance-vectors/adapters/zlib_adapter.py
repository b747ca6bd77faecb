"""An adapter for Python's zlib, or for a module with the same interface.

    jinflate-conformance --adapter -- python3 zlib_adapter.py
    jinflate-conformance --adapter -- python3 zlib_adapter.py isal.isal_zlib
"""
import importlib
import sys

zlib = importlib.import_module(sys.argv[1] if len(sys.argv) > 1 else "zlib")
WBITS = {"gzip": 31, "deflate": 15, "deflate-raw": -15}


def decode(format, data, options, input_step, output_step):
    output = bytearray()
    used = 0
    while True:  # once for each gzip member
        decoder = zlib.decompressobj(WBITS[format], **options)
        while not decoder.eof:
            piece = data[used : used + input_step]
            made = decoder.decompress(piece, output_step)
            if not (piece or made or decoder.eof):
                raise zlib.error("the input ends too soon")
            output += made
            used += len(piece) - len(decoder.unused_data if decoder.eof else decoder.unconsumed_tail)
        if format != "gzip" or used == len(data):
            return output, used


def encode(format, data, options, input_step, flush):
    encoder = zlib.compressobj(wbits=WBITS[format], **options)
    output = bytearray()
    for start in range(0, len(data), input_step):
        output += encoder.compress(data[start : start + input_step])
        if flush:
            output += encoder.flush(zlib.Z_SYNC_FLUSH)
    return output + encoder.flush(), len(data)


def answer(verb, format, data, dictionary, input_step, output_step):
    options = {"zdict": dictionary} if dictionary else {}
    input_step = input_step or len(data) or 1
    try:
        if verb == "decode":
            output, used = decode(format, memoryview(data), options, input_step, output_step)
        elif verb in ("encode", "encode-flush") and not output_step:  # compress() takes no limit
            output, used = encode(format, data, options, input_step, verb == "encode-flush")
        else:
            return b"skip\n"
    except zlib.error as error:  # Any other exception ends the process, and is reported as a crash.
        return f"error {error}\n".encode()
    return f"ok {len(output)} {used}\n".encode() + output


for line in sys.stdin.buffer:
    verb, format, *numbers = line.decode().split()
    input_size, dictionary_size, input_step, output_step = map(int, numbers)
    data = sys.stdin.buffer.read(input_size)
    dictionary = sys.stdin.buffer.read(dictionary_size)
    sys.stdout.buffer.write(answer(verb, format, data, dictionary, input_step, output_step))
    sys.stdout.buffer.flush()
