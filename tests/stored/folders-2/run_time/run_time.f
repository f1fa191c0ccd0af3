rtl/run_time.v
