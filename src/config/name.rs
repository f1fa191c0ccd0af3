//! Which names a core may have.

use super::options::Options;
use crate::error::{Error, Result};

const LONGEST: usize = 64;

/// The reserved words of IEEE 1364 and IEEE 1800, and those that common tools add.
const KEYWORDS: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell \
    chandle checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase \
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable \
    endtask enum event eventually expect export extends extern final first_match for force \
    foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone \
    ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
    instance int integer interconnect interface intersect join join_any join_none large let \
    liblist library local localparam logic longint macromodule mailbox matches medium modport \
    module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or \
    output package packed parameter pmos posedge primitive priority process program property \
    protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc \
    randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return \
    rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with \
    scalared semaphore sequence shortint shortreal showcancelled signed small soft solve specify \
    specparam static std string strong strong0 strong1 struct super supply0 supply1 \
    sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit \
    tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 \
    unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand \
    weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor";

/// Verilator refuses a top module that has a port of its own name, and calls its own root `TOP`.
const PORTS: &str = "\
    TOP event_config_error s_axis_config_tdata s_axis_config_tready s_axis_config_tvalid \
    aclk aresetn ce clk event_tlast_missing event_tlast_unexpected in_data in_valid \
    m_axis_tdata m_axis_tlast m_axis_tready m_axis_tuser m_axis_tvalid out_data out_index out_last \
    out_overflow out_valid rst s_axis_tdata s_axis_tlast s_axis_tready s_axis_tvalid";

pub(super) fn check(name: &str, options: &Options) -> Result<()> {
    let identifier = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    let profile = options.device.profile();
    let is_primitive = profile.instances().any(|instance| instance.model.0 == name);
    let fault = if !identifier {
        "is not a Verilog identifier"
    } else if name.len() > LONGEST {
        "is too long"
    } else if KEYWORDS.split(' ').any(|keyword| keyword == name) {
        "is a Verilog or SystemVerilog keyword"
    } else if PORTS.split(' ').any(|port| port == name)
        || (name == "aclken" && options.clock_enable)
        || (name == "s_axis_tuser" && options.user_width > 0)
    {
        "is kept for a port of the core"
    } else if let Some(primitives) = profile.primitives.as_ref().filter(|_| is_primitive) {
        &format!("is that of one of the {} primitives", primitives.family)
    } else {
        return Ok(());
    };
    Err(Error::input(
        format!("--name `{}` {fault}", name.escape_debug()),
        format!(
            "a name is 1 to {LONGEST} letters, digits and underscores, does not start with a \
             digit, and is no keyword: rx_fwft, for example"
        ),
    ))
}
