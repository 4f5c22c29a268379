// Drives one module from script.hex and logs what it gives. -D chooses the module and its kind.
// An entry of the script is {16 bits of pause, reset, 64 bits of data}.
module stream;
    reg clk = 0, rst = 1, in_valid = 0, out_ready = 0;
    reg [63:0] in_data;
    reg [80:0] script [0:`COUNT];
    wire in_ready, out_valid;
    wire [`OUT - 1:0] out_data;
    wire [2:0] flags;
    integer at = 0, pause = 0, clock = 0, rest = 0, since = 0, seed = 1;

`ifdef ENCODER
    `ENCODER dut (clk, rst, in_data[`IN - 1:0], in_valid, in_ready, out_data, out_valid, out_ready);
`elsif DECODER
    `DECODER dut (clk, rst, in_data[`IN - 1:0], in_valid, in_ready, out_data[`OUT - 2:0],
        out_data[`OUT - 1], out_valid, out_ready);
`elsif TX
    `TX dut (clk, rst, in_data[7:0], in_data[8], in_data[9], in_valid, in_ready, out_data,
        out_valid, out_ready);
`else
    assign in_ready = 1;
    `RX dut (clk, rst, in_data[7:0], in_valid, out_data[7:0], out_data[8], out_data[9],
        out_data[10], out_valid, flags[2], flags[1], flags[0]);
`endif

    initial $readmemh("script.hex", script);
    always #1 clk = !clk;

    reg risen = 0, waited = 0;
    reg [`OUT - 1:0] offered;
    reg [2:0] old_flags = 0;
    always @(posedge clk) begin
        clock = clock + 1;
        since = since + 1;
        if (rst) begin
            $display("reset %0d 0", clock);
            {risen, waited} = 0;
        end else begin
            if (^{out_valid, in_ready} === 1'bx) $display("unknown handshake");
            if (in_valid && in_ready) $display("in %0d 0", clock);
`ifdef RX
            if (out_valid) $display("out %0d %h", clock, out_data);
            if (flags !== old_flags) $display("flags %0d %h", clock, flags);
            old_flags = flags;
`else
            if (waited && !(out_valid && out_data === offered)) $display("an offer was withdrawn");
`ifdef TX
            if (risen && out_ready && !out_valid) $display("the line ran dry");
`endif
            if (out_valid && out_ready) begin
                $display("out %0d %h", clock, out_data);
                since = 0;
            end
            {risen, waited, offered} = {risen || out_valid, out_valid && !out_ready, out_data};
`endif
        end
        out_ready <= since + 1 >= `SPACING && $unsigned($random(seed)) % 100 >= `STALLS;

        rst <= 0;
        if (!in_valid || in_ready) begin
            in_valid <= 0;
            in_data <= 64'bx;
            if (at == `COUNT) begin
                rest = rest + 1;
                if (rest == `LINGER) $finish;
            end else if (pause < script[at][80:65]) pause = pause + 1;
            else begin
                {rst, in_data} <= script[at][64:0];
                in_valid <= !script[at][64];
                at = at + 1;
                pause = 0;
            end
        end
        if (since > 1000000) $finish;
    end
endmodule
