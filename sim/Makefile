# Builds the harness around a verilated core in obj/. Verilator's own makefiles break on a space in
# a path, so this one uses only relative paths: include/ is a link to Verilator's headers.

# Without VL_TIME_CONTEXT the runtime refers to sc_time_stamp(), a weak symbol that nothing here
# defines. Linux allows that, but the macOS linker does not.
FLAGS := -std=gnu++17 -w -pthread -Iobj -Iinclude -Iinclude/vltstd -DVL_TIME_CONTEXT \
	-DVM_COVERAGE=$(COVERAGE) -DVM_SC=0 -DVM_TRACE=$(TRACE) -DVM_TRACE_VCD=$(TRACE) -DVM_TRACE_FST=0
RUNTIME := verilated verilated_threads $(if $(filter 1,$(TRACE)),verilated_vcd_c) \
	$(if $(filter 1,$(COVERAGE)),verilated_cov)

# Code that runs only once is not worth optimising.
ONCE := $(wildcard obj/*__Slow.cpp obj/*__Syms.cpp)
EVERY_CLOCK := $(filter-out $(ONCE),$(wildcard obj/*.cpp))

HARNESS := -DIN_BYTES=$(IN_BYTES) -DUSER_BYTES=$(USER_BYTES) -DOUT_BYTES=$(OUT_BYTES) -c harness.cpp

simulator: runtime.o $(if $(filter 1,$(SHORT_RUN)),unoptimised.o,every_clock.o once.o)
	$(CXX) -pthread $^ -o $@

# A short run spends its time in the compiler. As one unit, the core reads Verilator's headers once.
unoptimised.o:
	$(CXX) $(FLAGS) -O0 $(addprefix -include ,$(EVERY_CLOCK) $(ONCE)) $(HARNESS) -o $@

every_clock.o:
	$(CXX) $(FLAGS) -O1 $(addprefix -include ,$(EVERY_CLOCK)) $(HARNESS) -o $@

once.o:
	$(CXX) $(FLAGS) -O0 $(addprefix -include ,$(ONCE)) -x c++ -c /dev/null -o $@

runtime.o:
	$(CXX) $(FLAGS) -O1 $(RUNTIME:%=-include %.cpp) -x c++ -c /dev/null -o $@
