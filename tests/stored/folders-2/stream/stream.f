rtl/stream.v
