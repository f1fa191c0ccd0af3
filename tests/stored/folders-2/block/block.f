rtl/block.v
