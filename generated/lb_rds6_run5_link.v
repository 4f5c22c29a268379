/*
 * The code lb_rds6_run5_link in Verilog-2005: the transmitter and the receiver of a link.
 *
 * Constraint:  the running sum spans at most 6; no run is longer than 5
 * Rate:        22/25 = 0.8800, scheme ranked
 * Fingerprint: 88da4f40d42805e3
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --rds 6 --max-run 5 --link
 *
 * This file is generated: run that command again rather than edit it.
 *
 * All ports belong to clk. rst is synchronous and active high, and one clock of it is enough. A
 * transfer happens on a rising clk with valid and ready both high.
 *
 * Module lb_rds6_run5_link_tx
 *   s_axis_*     in:  packets of 0 to 256 bytes, as AXI4-Stream
 *   line_*       out: coded bytes; idle fills the line between the packets
 *
 * Module lb_rds6_run5_link_rx
 *   line_*       in:  coded bytes, which may begin at any bit and may be inverted
 *   m_axis_*     out: packets, as AXI4-Stream that cannot be made to wait. They come out before
 *                     their CRC is checked: discard one whose last beat has m_axis_tuser high
 *   locked       out: a marker has come within the time that the longest packet takes
 *   inverted     out: the latest marker came inverted
 *   up           out: a good packet or 3 idle spans came, with no rejection since
 *
 * A beat with tkeep low carries no byte, and stands only last. An empty packet is one such beat.
 *
 * Pace: the line may move a byte every 9 clocks, or less often. Once line_valid has risen after
 * reset, it is high whenever a byte is due. Within a packet, the source must keep up with the
 * line: a byte for each coded byte is enough. A packet that runs dry or is too long is sent
 * with a wrong CRC, and the rest of it is taken and dropped.
 *
 * Latency: line_valid rises within 29 clocks of the end of reset. A packet begins after the
 * next marker, once 8 of its bytes or its last beat have come. The receiver gives a packet's
 * last beat within 29 clocks of the byte that ends its marker.
 *
 * Bit order: send each coded byte most significant bit first, with nothing between the bytes.
 */

`default_nettype none
// Each direction is a top module of its own.
/* verilator lint_off MULTITOP */

module lb_rds6_run5_link_tx (
    input wire clk,
    input wire rst,
    input wire [7:0] s_axis_tdata,
    input wire s_axis_tkeep,
    input wire s_axis_tlast,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    output wire [7:0] line_data,
    output wire line_valid,
    input wire line_ready
);
    // The line starts late, so that a packet which is offered at once follows the first idle span.
    reg [11:0] starting;
    wire line_rst = rst || starting[11];
    always @(posedge clk) starting <= rst ? ~12'd0 : starting << 1;

    wire [7:0] beat;
    wire beat_keep, beat_last, beat_valid, beat_ready, stocked;
    lb_rds6_run5_link_tx_queue queue (
        .clk(clk), .rst(rst), .s_axis_tdata(s_axis_tdata), .s_axis_tkeep(s_axis_tkeep),
        .s_axis_tlast(s_axis_tlast), .s_axis_tvalid(s_axis_tvalid),
        .s_axis_tready(s_axis_tready), .beat(beat), .beat_keep(beat_keep),
        .beat_last(beat_last), .beat_valid(beat_valid), .beat_ready(beat_ready),
        .stocked(stocked)
    );

    wire [21:0] next_block;
    wire [6:0] block_fill;
    wire block_last, block_take, packet_waits;
    lb_rds6_run5_link_tx_framer framer (
        .clk(clk), .rst(rst), .beat(beat), .beat_keep(beat_keep), .beat_last(beat_last),
        .beat_valid(beat_valid), .beat_ready(beat_ready), .stocked(stocked),
        .next_block(next_block), .block_fill(block_fill), .block_last(block_last),
        .block_take(block_take), .packet_waits(packet_waits)
    );

    wire [0:0] piece;
    wire [0:0] piece_size;
    wire piece_take;
    lb_rds6_run5_link_tx_coder coder (
        .clk(clk), .rst(line_rst), .next_block(next_block), .block_fill(block_fill),
        .block_last(block_last), .block_take(block_take), .packet_waits(packet_waits),
        .piece(piece), .piece_size(piece_size), .piece_take(piece_take)
    );

    lb_rds6_run5_link_tx_packer packer (
        .clk(clk), .rst(line_rst), .piece(piece), .piece_size(piece_size),
        .piece_take(piece_take), .line_data(line_data), .line_valid(line_valid),
        .line_ready(line_ready)
    );
endmodule

module lb_rds6_run5_link_rx (
    input wire clk,
    input wire rst,
    input wire [7:0] line_data,
    input wire line_valid,
    output wire [7:0] m_axis_tdata,
    output wire m_axis_tkeep,
    output wire m_axis_tlast,
    output wire m_axis_tuser,
    output wire m_axis_tvalid,
    output wire locked,
    output wire inverted,
    output wire up
);
    // Three signals pass through the stages beside the data. `ended` is high for one clock, with or
    // after the last data of a span that is not idle, and `spoiled` then says that it is rejected.
    // `idle` is high for one clock at the end of an idle span.
    wire [0:0] word;
    wire word_valid, word_ended, word_spoiled, word_idle;
    lb_rds6_run5_link_rx_aligner aligner (
        .clk(clk), .rst(rst), .line_data(line_data), .line_valid(line_valid), .word(word),
        .word_valid(word_valid), .word_ended(word_ended), .word_spoiled(word_spoiled),
        .word_idle(word_idle), .locked(locked), .inverted(inverted)
    );

    wire [21:0] block;
    wire [5:0] block_known;
    wire block_valid, block_ended, block_spoiled, block_idle;
    lb_rds6_run5_link_rx_coder coder (
        .clk(clk), .rst(rst), .word(word), .word_valid(word_valid), .word_ended(word_ended),
        .word_spoiled(word_spoiled), .word_idle(word_idle), .block(block),
        .block_known(block_known), .block_valid(block_valid), .block_ended(block_ended),
        .block_spoiled(block_spoiled), .block_idle(block_idle)
    );

    wire [7:0] byte_data;
    wire byte_valid, byte_ended, byte_spoiled, byte_idle;
    lb_rds6_run5_link_rx_unpacker unpacker (
        .clk(clk), .rst(rst), .block(block), .block_known(block_known),
        .block_valid(block_valid), .block_ended(block_ended), .block_spoiled(block_spoiled),
        .block_idle(block_idle), .byte_data(byte_data), .byte_valid(byte_valid),
        .byte_ended(byte_ended), .byte_spoiled(byte_spoiled), .byte_idle(byte_idle)
    );

    lb_rds6_run5_link_rx_deframer deframer (
        .clk(clk), .rst(rst), .byte_data(byte_data), .byte_valid(byte_valid),
        .byte_ended(byte_ended), .byte_spoiled(byte_spoiled), .byte_idle(byte_idle),
        .m_axis_tdata(m_axis_tdata), .m_axis_tkeep(m_axis_tkeep), .m_axis_tlast(m_axis_tlast),
        .m_axis_tuser(m_axis_tuser), .m_axis_tvalid(m_axis_tvalid), .up(up)
    );
endmodule

// A queue of 8 beats. Each moves toward place 0 whenever the place before it is free.
module lb_rds6_run5_link_tx_queue (
    input wire clk,
    input wire rst,
    input wire [7:0] s_axis_tdata,
    input wire s_axis_tkeep,
    input wire s_axis_tlast,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    output wire [7:0] beat,
    output wire beat_keep,
    output wire beat_last,
    output wire beat_valid,
    input wire beat_ready,
    output wire stocked  // The queue is full, or holds all the rest of a packet.
);
    reg [79:0] beats;  // Each is {tlast, tkeep, tdata}.
    reg [7:0] valid;

    // A beat that neither has a byte nor ends a packet is dropped.
    wire offered = s_axis_tvalid && (s_axis_tkeep || s_axis_tlast);
    wire [79:0] moved = {s_axis_tlast, s_axis_tkeep, s_axis_tdata, beats[79:10]};
    wire [7:0] moved_valid = {offered, valid[7:1]};

    wire [7:0] free, ends_here;
    genvar place;
    generate
        for (place = 0; place < 8; place = place + 1) begin : places
            assign free[place] = beat_ready || !(&valid[place:0]);
            assign ends_here[place] = &valid[place:0] && beats[10 * place + 9];
            always @(posedge clk) begin
                if (free[place]) beats[10 * place +: 10] <= moved[10 * place +: 10];
                valid[place] <= !rst && (moved_valid[place] || !free[place]);
            end
        end
    endgenerate

    assign s_axis_tready = free[7] && !rst;
    assign {beat_valid, beat_last, beat_keep, beat} = {valid[0], beats[9:0]};
    assign stocked = &valid || |ends_here;
endmodule

// The framer follows each packet with its CRC and fill, and cuts those bytes into blocks. From a
// packet's first block to its last, it has a block whenever the coder takes one.
module lb_rds6_run5_link_tx_framer (
    input wire clk,
    input wire rst,
    input wire [7:0] beat,
    input wire beat_keep,
    input wire beat_last,
    input wire beat_valid,
    output wire beat_ready,
    input wire stocked,
    output wire [21:0] next_block,
    output wire [6:0] block_fill,  // So many bits of the last block are fill.
    output wire block_last,  // The CRC ends in this block.
    input wire block_take,
    output wire packet_waits  // next_block is the first of a packet that may begin.
);
    reg active;  // A packet has begun, and from now on a byte that is late spoils it.
    reg in_packet;  // The packet's own bytes have not ended.
    reg dropping;  // The source has yet to end a packet that was spoiled.
    reg [9:0] room;  // The bytes that the packet may still have, less one.
    reg [3:0] trailer;  // A bit for each byte after the packet that must still be sent.
    reg [1:0] fills;  // The bytes of fill that came after those.
    reg [31:0] crc;
    reg [27:0] buffer;
    reg [4:0] extra;  // The groups of 2 bits held beyond one block. It is negative if some lack.

    wire [4:0] after_take = extra - 5'd11;
    wire [4:0] after_no_take = extra + (extra[4] ? 5'd4 : 5'd0);
    wire [4:0] after_both = extra - 5'd7;
    wire scarce = extra[3:0] < 4'd11;
    wire push = extra[4] || block_take && scarce;
    wire is_data = in_packet && beat_valid && beat_keep && !room[9];
    wire spoils = in_packet && !is_data && (!beat_valid || beat_keep);
    wire all_in = !in_packet && !trailer[0];
    wire begins = !rst && stocked && !dropping;

    assign beat_ready = dropping || push && in_packet;
    assign next_block = buffer[{extra[3:0], 1'd0} +: 22];
    assign block_last = all_in && (fills != 2'd0 || extra == 5'd0);
    assign block_fill = ({5'd0, fills} << 3) - ({2'd0, extra} << 1);
    assign packet_waits = !extra[4];

    // After the packet the register shifts its CRC out. A spoiled packet gets a wrong one.
    wire [31:0] added;
    wire [7:0] leaving = is_data ? crc[7:0] ^ beat : 8'h00;
    lb_rds6_run5_link_crc_step crc_step (.leaving(leaving), .added(added));
    wire [7:0] crc_byte = ~crc[7:0] ^ (spoils ? 8'h01 : 8'h00);
    wire [7:0] next_byte = is_data ? beat : all_in ? 8'hff : crc_byte;

    always @(posedge clk) begin
        if (push) buffer <= {buffer[19:0], next_byte};

        if (all_in) begin
            room <= 10'd255;
            crc <= 32'h88da4f40;
        end else if (push) begin
            room <= room - 1'b1;
            crc <= crc >> 8 ^ added;
        end

        if (rst) trailer <= 4'b0000;
        else if (push) begin
            if (is_data) trailer <= 4'b1111;
            else if (in_packet) trailer <= 4'b0111;
            else trailer <= trailer >> 1;
        end

        dropping <= !rst && (dropping || push && spoils) && !(beat_valid && beat_last);

        if (rst || !active || block_take && block_last) begin
            {active, in_packet} <= {begins, begins};
            fills <= 2'd0;
            extra <= -5'd11;
        end else begin
            {active, in_packet} <= {1'b1, in_packet && (!push || is_data && !beat_last)};
            fills <= fills + {1'd0, push && all_in};
            if (block_take) extra <= scarce ? after_both : after_take;
            else extra <= after_no_take;
        end
    end
endmodule

// The coder gives the next bit of the line, or nothing while it loads a block. A body stops within
// a word, as soon as a receiver can tell the packet and its CRC.
module lb_rds6_run5_link_tx_coder (
    input wire clk,
    input wire rst,
    input wire [21:0] next_block,
    input wire [6:0] block_fill,
    input wire block_last,
    output wire block_take,
    input wire packet_waits,
    output reg [0:0] piece,
    output reg [0:0] piece_size,  // So many bits at its low end count.
    input wire piece_take
);
    reg walking;  // The next bit is one of a word.
    reg ending;  // The next bit is one of an ending.
    reg [3:0] place;  // This is its place in the ending.
    reg filling;  // The CRC has been loaded, and the blocks from here on are fill.
    reg [6:0] fill;  // So many bits of fill have been loaded. It stops at 44 or more.
    reg packet_waited;
    reg [21:0] block;

    wire marker_end = ending && place == 4'd15;
    wire loads = ending ? marker_end && packet_waited : !walking;
    wire load = piece_take && loads;
    wire step = piece_take && walking;
    wire restart = rst || piece_take && marker_end;
    wire clear = ending && !marker_end;
    assign block_take = load && !filling;

    // For each {index of a bit in the word, state}: the number of ranks that go on with a 0.
    reg [25:0] zero_counts [0:799];
    initial begin
        zero_counts[  0] = 26'h0cc8046; zero_counts[  1] = 26'h10f546d;
        zero_counts[  2] = 26'h11737ed; zero_counts[  3] = 26'h0f0ec08;
        zero_counts[  4] = 26'h11c0222; zero_counts[  5] = 26'h0855c5a;
        zero_counts[  6] = 26'h12e230c; zero_counts[  7] = 26'h0000000;
        zero_counts[  8] = 26'h11c0222; zero_counts[  9] = 26'h0971186;
        zero_counts[ 10] = 26'h0d33ec3; zero_counts[ 11] = 26'h0000000;
        zero_counts[ 12] = 26'h07121d9; zero_counts[ 13] = 26'h0000000;
        zero_counts[ 14] = 26'h07121d9; zero_counts[ 15] = 26'h0d33ec3;
        zero_counts[ 16] = 26'h11c0222; zero_counts[ 17] = 26'h12e230c;
        zero_counts[ 18] = 26'h0fab7ce; zero_counts[ 19] = 26'h12e230c;
        zero_counts[ 20] = 26'h11c0222; zero_counts[ 21] = 26'h0000000;
        zero_counts[ 22] = 26'h0000000; zero_counts[ 23] = 26'h0000000;
        zero_counts[ 24] = 26'h0000000; zero_counts[ 25] = 26'h0000000;
        zero_counts[ 26] = 26'h0000000; zero_counts[ 27] = 26'h0000000;
        zero_counts[ 28] = 26'h0000000; zero_counts[ 29] = 26'h0000000;
        zero_counts[ 30] = 26'h0000000; zero_counts[ 31] = 26'h0000000;
        zero_counts[ 32] = 26'h07121d9; zero_counts[ 33] = 26'h0905309;
        zero_counts[ 34] = 26'h09a777f; zero_counts[ 35] = 26'h0802667;
        zero_counts[ 36] = 26'h0971186; zero_counts[ 37] = 26'h049c6d4;
        zero_counts[ 38] = 26'h0a72534; zero_counts[ 39] = 26'h0000000;
        zero_counts[ 40] = 26'h0971186; zero_counts[ 41] = 26'h053929a;
        zero_counts[ 42] = 26'h074dcee; zero_counts[ 43] = 26'h0000000;
        zero_counts[ 44] = 26'h03c2d3d; zero_counts[ 45] = 26'h0000000;
        zero_counts[ 46] = 26'h03c2d3d; zero_counts[ 47] = 26'h074dcee;
        zero_counts[ 48] = 26'h0971186; zero_counts[ 49] = 26'h0a72534;
        zero_counts[ 50] = 26'h0855c5a; zero_counts[ 51] = 26'h0a72534;
        zero_counts[ 52] = 26'h0971186; zero_counts[ 53] = 26'h0000000;
        zero_counts[ 54] = 26'h0000000; zero_counts[ 55] = 26'h0000000;
        zero_counts[ 56] = 26'h0000000; zero_counts[ 57] = 26'h0000000;
        zero_counts[ 58] = 26'h0000000; zero_counts[ 59] = 26'h0000000;
        zero_counts[ 60] = 26'h0000000; zero_counts[ 61] = 26'h0000000;
        zero_counts[ 62] = 26'h0000000; zero_counts[ 63] = 26'h0000000;
        zero_counts[ 64] = 26'h03c2d3d; zero_counts[ 65] = 26'h04fd785;
        zero_counts[ 66] = 26'h05229bf; zero_counts[ 67] = 26'h046e4e5;
        zero_counts[ 68] = 26'h053929a; zero_counts[ 69] = 26'h0273e2b;
        zero_counts[ 70] = 26'h058e83c; zero_counts[ 71] = 26'h0000000;
        zero_counts[ 72] = 26'h053929a; zero_counts[ 73] = 26'h02c741e;
        zero_counts[ 74] = 26'h03e294a; zero_counts[ 75] = 26'h0000000;
        zero_counts[ 76] = 26'h0214a54; zero_counts[ 77] = 26'h0000000;
        zero_counts[ 78] = 26'h0214a54; zero_counts[ 79] = 26'h03e294a;
        zero_counts[ 80] = 26'h053929a; zero_counts[ 81] = 26'h058e83c;
        zero_counts[ 82] = 26'h049c6d4; zero_counts[ 83] = 26'h058e83c;
        zero_counts[ 84] = 26'h053929a; zero_counts[ 85] = 26'h0000000;
        zero_counts[ 86] = 26'h0000000; zero_counts[ 87] = 26'h0000000;
        zero_counts[ 88] = 26'h0000000; zero_counts[ 89] = 26'h0000000;
        zero_counts[ 90] = 26'h0000000; zero_counts[ 91] = 26'h0000000;
        zero_counts[ 92] = 26'h0000000; zero_counts[ 93] = 26'h0000000;
        zero_counts[ 94] = 26'h0000000; zero_counts[ 95] = 26'h0000000;
        zero_counts[ 96] = 26'h0214a54; zero_counts[ 97] = 26'h02a7811;
        zero_counts[ 98] = 26'h02d7423; zero_counts[ 99] = 26'h025b5a1;
        zero_counts[100] = 26'h02c741e; zero_counts[101] = 26'h015b5ad;
        zero_counts[102] = 26'h0312f38; zero_counts[103] = 26'h0000000;
        zero_counts[104] = 26'h02c741e; zero_counts[105] = 26'h018979c;
        zero_counts[106] = 26'h0226362; zero_counts[107] = 26'h0000000;
        zero_counts[108] = 26'h011b52c; zero_counts[109] = 26'h0000000;
        zero_counts[110] = 26'h011b52c; zero_counts[111] = 26'h0226362;
        zero_counts[112] = 26'h02c741e; zero_counts[113] = 26'h0312f38;
        zero_counts[114] = 26'h0273e2b; zero_counts[115] = 26'h0312f38;
        zero_counts[116] = 26'h02c741e; zero_counts[117] = 26'h0000000;
        zero_counts[118] = 26'h0000000; zero_counts[119] = 26'h0000000;
        zero_counts[120] = 26'h0000000; zero_counts[121] = 26'h0000000;
        zero_counts[122] = 26'h0000000; zero_counts[123] = 26'h0000000;
        zero_counts[124] = 26'h0000000; zero_counts[125] = 26'h0000000;
        zero_counts[126] = 26'h0000000; zero_counts[127] = 26'h0000000;
        zero_counts[128] = 26'h011b52c; zero_counts[129] = 26'h0177e8e;
        zero_counts[130] = 26'h0182d65; zero_counts[131] = 26'h014dc87;
        zero_counts[132] = 26'h018979c; zero_counts[133] = 26'h00b8c2f;
        zero_counts[134] = 26'h01a2972; zero_counts[135] = 26'h0000000;
        zero_counts[136] = 26'h018979c; zero_counts[137] = 26'h00d14b9;
        zero_counts[138] = 26'h0124aac; zero_counts[139] = 26'h0000000;
        zero_counts[140] = 26'h009cbc6; zero_counts[141] = 26'h0000000;
        zero_counts[142] = 26'h009cbc6; zero_counts[143] = 26'h0124aac;
        zero_counts[144] = 26'h018979c; zero_counts[145] = 26'h01a2972;
        zero_counts[146] = 26'h015b5ad; zero_counts[147] = 26'h01a2972;
        zero_counts[148] = 26'h018979c; zero_counts[149] = 26'h0000000;
        zero_counts[150] = 26'h0000000; zero_counts[151] = 26'h0000000;
        zero_counts[152] = 26'h0000000; zero_counts[153] = 26'h0000000;
        zero_counts[154] = 26'h0000000; zero_counts[155] = 26'h0000000;
        zero_counts[156] = 26'h0000000; zero_counts[157] = 26'h0000000;
        zero_counts[158] = 26'h0000000; zero_counts[159] = 26'h0000000;
        zero_counts[160] = 26'h009cbc6; zero_counts[161] = 26'h00c7f39;
        zero_counts[162] = 26'h00d6010; zero_counts[163] = 26'h00b18ac;
        zero_counts[164] = 26'h00d14b9; zero_counts[165] = 26'h0066369;
        zero_counts[166] = 26'h00e791e; zero_counts[167] = 26'h0000000;
        zero_counts[168] = 26'h00d14b9; zero_counts[169] = 26'h0073c8f;
        zero_counts[170] = 26'h00a1e7e; zero_counts[171] = 26'h0000000;
        zero_counts[172] = 26'h00535f3; zero_counts[173] = 26'h0000000;
        zero_counts[174] = 26'h00535f3; zero_counts[175] = 26'h00a1e7e;
        zero_counts[176] = 26'h00d14b9; zero_counts[177] = 26'h00e791e;
        zero_counts[178] = 26'h00b8c2f; zero_counts[179] = 26'h00e791e;
        zero_counts[180] = 26'h00d14b9; zero_counts[181] = 26'h0000000;
        zero_counts[182] = 26'h0000000; zero_counts[183] = 26'h0000000;
        zero_counts[184] = 26'h0000000; zero_counts[185] = 26'h0000000;
        zero_counts[186] = 26'h0000000; zero_counts[187] = 26'h0000000;
        zero_counts[188] = 26'h0000000; zero_counts[189] = 26'h0000000;
        zero_counts[190] = 26'h0000000; zero_counts[191] = 26'h0000000;
        zero_counts[192] = 26'h00535f3; zero_counts[193] = 26'h006e9d7;
        zero_counts[194] = 26'h0071d4a; zero_counts[195] = 26'h0062381;
        zero_counts[196] = 26'h0073c8f; zero_counts[197] = 26'h00365e2;
        zero_counts[198] = 26'h007b2ca; zero_counts[199] = 26'h0000000;
        zero_counts[200] = 26'h0073c8f; zero_counts[201] = 26'h003d965;
        zero_counts[202] = 26'h00561ef; zero_counts[203] = 26'h0000000;
        zero_counts[204] = 26'h002e1ef; zero_counts[205] = 26'h0000000;
        zero_counts[206] = 26'h002e1ef; zero_counts[207] = 26'h00561ef;
        zero_counts[208] = 26'h0073c8f; zero_counts[209] = 26'h007b2ca;
        zero_counts[210] = 26'h0066369; zero_counts[211] = 26'h007b2ca;
        zero_counts[212] = 26'h0073c8f; zero_counts[213] = 26'h0000000;
        zero_counts[214] = 26'h0000000; zero_counts[215] = 26'h0000000;
        zero_counts[216] = 26'h0000000; zero_counts[217] = 26'h0000000;
        zero_counts[218] = 26'h0000000; zero_counts[219] = 26'h0000000;
        zero_counts[220] = 26'h0000000; zero_counts[221] = 26'h0000000;
        zero_counts[222] = 26'h0000000; zero_counts[223] = 26'h0000000;
        zero_counts[224] = 26'h002e1ef; zero_counts[225] = 26'h003ad69;
        zero_counts[226] = 26'h003ef8e; zero_counts[227] = 26'h00343e5;
        zero_counts[228] = 26'h003d965; zero_counts[229] = 26'h001e13b;
        zero_counts[230] = 26'h0044246; zero_counts[231] = 26'h0000000;
        zero_counts[232] = 26'h003d965; zero_counts[233] = 26'h0022123;
        zero_counts[234] = 26'h002fa49; zero_counts[235] = 26'h0000000;
        zero_counts[236] = 26'h001888a; zero_counts[237] = 26'h0000000;
        zero_counts[238] = 26'h001888a; zero_counts[239] = 26'h002fa49;
        zero_counts[240] = 26'h003d965; zero_counts[241] = 26'h0044246;
        zero_counts[242] = 26'h00365e2; zero_counts[243] = 26'h0044246;
        zero_counts[244] = 26'h003d965; zero_counts[245] = 26'h0000000;
        zero_counts[246] = 26'h0000000; zero_counts[247] = 26'h0000000;
        zero_counts[248] = 26'h0000000; zero_counts[249] = 26'h0000000;
        zero_counts[250] = 26'h0000000; zero_counts[251] = 26'h0000000;
        zero_counts[252] = 26'h0000000; zero_counts[253] = 26'h0000000;
        zero_counts[254] = 26'h0000000; zero_counts[255] = 26'h0000000;
        zero_counts[256] = 26'h001888a; zero_counts[257] = 26'h00208c9;
        zero_counts[258] = 26'h00217f0; zero_counts[259] = 26'h001ce6b;
        zero_counts[260] = 26'h0022123; zero_counts[261] = 26'h000fff9;
        zero_counts[262] = 26'h00243ec; zero_counts[263] = 26'h0000000;
        zero_counts[264] = 26'h0022123; zero_counts[265] = 26'h00121f6;
        zero_counts[266] = 26'h0019579; zero_counts[267] = 26'h0000000;
        zero_counts[268] = 26'h000d926; zero_counts[269] = 26'h0000000;
        zero_counts[270] = 26'h000d926; zero_counts[271] = 26'h0019579;
        zero_counts[272] = 26'h0022123; zero_counts[273] = 26'h00243ec;
        zero_counts[274] = 26'h001e13b; zero_counts[275] = 26'h00243ec;
        zero_counts[276] = 26'h0022123; zero_counts[277] = 26'h0000000;
        zero_counts[278] = 26'h0000000; zero_counts[279] = 26'h0000000;
        zero_counts[280] = 26'h0000000; zero_counts[281] = 26'h0000000;
        zero_counts[282] = 26'h0000000; zero_counts[283] = 26'h0000000;
        zero_counts[284] = 26'h0000000; zero_counts[285] = 26'h0000000;
        zero_counts[286] = 26'h0000000; zero_counts[287] = 26'h0000000;
        zero_counts[288] = 26'h000d926; zero_counts[289] = 26'h0011507;
        zero_counts[290] = 26'h0012878; zero_counts[291] = 26'h000f5fa;
        zero_counts[292] = 26'h00121f6; zero_counts[293] = 26'h0008d99;
        zero_counts[294] = 26'h00140d2; zero_counts[295] = 26'h0000000;
        zero_counts[296] = 26'h00121f6; zero_counts[297] = 26'h000a069;
        zero_counts[298] = 26'h000e051; zero_counts[299] = 26'h0000000;
        zero_counts[300] = 26'h0007383; zero_counts[301] = 26'h0000000;
        zero_counts[302] = 26'h0007383; zero_counts[303] = 26'h000e051;
        zero_counts[304] = 26'h00121f6; zero_counts[305] = 26'h00140d2;
        zero_counts[306] = 26'h000fff9; zero_counts[307] = 26'h00140d2;
        zero_counts[308] = 26'h00121f6; zero_counts[309] = 26'h0000000;
        zero_counts[310] = 26'h0000000; zero_counts[311] = 26'h0000000;
        zero_counts[312] = 26'h0000000; zero_counts[313] = 26'h0000000;
        zero_counts[314] = 26'h0000000; zero_counts[315] = 26'h0000000;
        zero_counts[316] = 26'h0000000; zero_counts[317] = 26'h0000000;
        zero_counts[318] = 26'h0000000; zero_counts[319] = 26'h0000000;
        zero_counts[320] = 26'h0007383; zero_counts[321] = 26'h000993e;
        zero_counts[322] = 26'h0009db7; zero_counts[323] = 26'h000880f;
        zero_counts[324] = 26'h000a069; zero_counts[325] = 26'h0004b54;
        zero_counts[326] = 26'h000aaa6; zero_counts[327] = 26'h0000000;
        zero_counts[328] = 26'h000a069; zero_counts[329] = 26'h0005553;
        zero_counts[330] = 26'h0007750; zero_counts[331] = 26'h0000000;
        zero_counts[332] = 26'h0003fe8; zero_counts[333] = 26'h0000000;
        zero_counts[334] = 26'h0003fe8; zero_counts[335] = 26'h0007750;
        zero_counts[336] = 26'h000a069; zero_counts[337] = 26'h000aaa6;
        zero_counts[338] = 26'h0008d99; zero_counts[339] = 26'h000aaa6;
        zero_counts[340] = 26'h000a069; zero_counts[341] = 26'h0000000;
        zero_counts[342] = 26'h0000000; zero_counts[343] = 26'h0000000;
        zero_counts[344] = 26'h0000000; zero_counts[345] = 26'h0000000;
        zero_counts[346] = 26'h0000000; zero_counts[347] = 26'h0000000;
        zero_counts[348] = 26'h0000000; zero_counts[349] = 26'h0000000;
        zero_counts[350] = 26'h0000000; zero_counts[351] = 26'h0000000;
        zero_counts[352] = 26'h0003fe8; zero_counts[353] = 26'h0005186;
        zero_counts[354] = 26'h000573b; zero_counts[355] = 26'h0004864;
        zero_counts[356] = 26'h0005553; zero_counts[357] = 26'h00029a9;
        zero_counts[358] = 26'h0005e66; zero_counts[359] = 26'h0000000;
        zero_counts[360] = 26'h0005553; zero_counts[361] = 26'h0002f33;
        zero_counts[362] = 26'h0004203; zero_counts[363] = 26'h0000000;
        zero_counts[364] = 26'h00021fd; zero_counts[365] = 26'h0000000;
        zero_counts[366] = 26'h00021fd; zero_counts[367] = 26'h0004203;
        zero_counts[368] = 26'h0005553; zero_counts[369] = 26'h0005e66;
        zero_counts[370] = 26'h0004b54; zero_counts[371] = 26'h0005e66;
        zero_counts[372] = 26'h0005553; zero_counts[373] = 26'h0000000;
        zero_counts[374] = 26'h0000000; zero_counts[375] = 26'h0000000;
        zero_counts[376] = 26'h0000000; zero_counts[377] = 26'h0000000;
        zero_counts[378] = 26'h0000000; zero_counts[379] = 26'h0000000;
        zero_counts[380] = 26'h0000000; zero_counts[381] = 26'h0000000;
        zero_counts[382] = 26'h0000000; zero_counts[383] = 26'h0000000;
        zero_counts[384] = 26'h00021fd; zero_counts[385] = 26'h0002d18;
        zero_counts[386] = 26'h0002e6b; zero_counts[387] = 26'h0002808;
        zero_counts[388] = 26'h0002f33; zero_counts[389] = 26'h000162c;
        zero_counts[390] = 26'h0003238; zero_counts[391] = 26'h0000000;
        zero_counts[392] = 26'h0002f33; zero_counts[393] = 26'h000191c;
        zero_counts[394] = 26'h000231b; zero_counts[395] = 26'h0000000;
        zero_counts[396] = 26'h00012d0; zero_counts[397] = 26'h0000000;
        zero_counts[398] = 26'h00012d0; zero_counts[399] = 26'h000231b;
        zero_counts[400] = 26'h0002f33; zero_counts[401] = 26'h0003238;
        zero_counts[402] = 26'h00029a9; zero_counts[403] = 26'h0003238;
        zero_counts[404] = 26'h0002f33; zero_counts[405] = 26'h0000000;
        zero_counts[406] = 26'h0000000; zero_counts[407] = 26'h0000000;
        zero_counts[408] = 26'h0000000; zero_counts[409] = 26'h0000000;
        zero_counts[410] = 26'h0000000; zero_counts[411] = 26'h0000000;
        zero_counts[412] = 26'h0000000; zero_counts[413] = 26'h0000000;
        zero_counts[414] = 26'h0000000; zero_counts[415] = 26'h0000000;
        zero_counts[416] = 26'h00012d0; zero_counts[417] = 26'h00017fe;
        zero_counts[418] = 26'h00019ab; zero_counts[419] = 26'h000154f;
        zero_counts[420] = 26'h000191c; zero_counts[421] = 26'h0000c42;
        zero_counts[422] = 26'h0001bc6; zero_counts[423] = 26'h0000000;
        zero_counts[424] = 26'h000191c; zero_counts[425] = 26'h0000de3;
        zero_counts[426] = 26'h000136d; zero_counts[427] = 26'h0000000;
        zero_counts[428] = 26'h00009ff; zero_counts[429] = 26'h0000000;
        zero_counts[430] = 26'h00009ff; zero_counts[431] = 26'h000136d;
        zero_counts[432] = 26'h000191c; zero_counts[433] = 26'h0001bc6;
        zero_counts[434] = 26'h000162c; zero_counts[435] = 26'h0001bc6;
        zero_counts[436] = 26'h000191c; zero_counts[437] = 26'h0000000;
        zero_counts[438] = 26'h0000000; zero_counts[439] = 26'h0000000;
        zero_counts[440] = 26'h0000000; zero_counts[441] = 26'h0000000;
        zero_counts[442] = 26'h0000000; zero_counts[443] = 26'h0000000;
        zero_counts[444] = 26'h0000000; zero_counts[445] = 26'h0000000;
        zero_counts[446] = 26'h0000000; zero_counts[447] = 26'h0000000;
        zero_counts[448] = 26'h00009ff; zero_counts[449] = 26'h0000d46;
        zero_counts[450] = 26'h0000daa; zero_counts[451] = 26'h0000bc8;
        zero_counts[452] = 26'h0000de3; zero_counts[453] = 26'h0000687;
        zero_counts[454] = 26'h0000ec8; zero_counts[455] = 26'h0000000;
        zero_counts[456] = 26'h0000de3; zero_counts[457] = 26'h0000764;
        zero_counts[458] = 26'h0000a54; zero_counts[459] = 26'h0000000;
        zero_counts[460] = 26'h000058a; zero_counts[461] = 26'h0000000;
        zero_counts[462] = 26'h000058a; zero_counts[463] = 26'h0000a54;
        zero_counts[464] = 26'h0000de3; zero_counts[465] = 26'h0000ec8;
        zero_counts[466] = 26'h0000c42; zero_counts[467] = 26'h0000ec8;
        zero_counts[468] = 26'h0000de3; zero_counts[469] = 26'h0000000;
        zero_counts[470] = 26'h0000000; zero_counts[471] = 26'h0000000;
        zero_counts[472] = 26'h0000000; zero_counts[473] = 26'h0000000;
        zero_counts[474] = 26'h0000000; zero_counts[475] = 26'h0000000;
        zero_counts[476] = 26'h0000000; zero_counts[477] = 26'h0000000;
        zero_counts[478] = 26'h0000000; zero_counts[479] = 26'h0000000;
        zero_counts[480] = 26'h000058a; zero_counts[481] = 26'h000070f;
        zero_counts[482] = 26'h000078f; zero_counts[483] = 26'h0000646;
        zero_counts[484] = 26'h0000764; zero_counts[485] = 26'h000039c;
        zero_counts[486] = 26'h000082c; zero_counts[487] = 26'h0000000;
        zero_counts[488] = 26'h0000764; zero_counts[489] = 26'h0000416;
        zero_counts[490] = 26'h00005b7; zero_counts[491] = 26'h0000000;
        zero_counts[492] = 26'h00002f0; zero_counts[493] = 26'h0000000;
        zero_counts[494] = 26'h00002f0; zero_counts[495] = 26'h00005b7;
        zero_counts[496] = 26'h0000764; zero_counts[497] = 26'h000082c;
        zero_counts[498] = 26'h0000687; zero_counts[499] = 26'h000082c;
        zero_counts[500] = 26'h0000764; zero_counts[501] = 26'h0000000;
        zero_counts[502] = 26'h0000000; zero_counts[503] = 26'h0000000;
        zero_counts[504] = 26'h0000000; zero_counts[505] = 26'h0000000;
        zero_counts[506] = 26'h0000000; zero_counts[507] = 26'h0000000;
        zero_counts[508] = 26'h0000000; zero_counts[509] = 26'h0000000;
        zero_counts[510] = 26'h0000000; zero_counts[511] = 26'h0000000;
        zero_counts[512] = 26'h00002f0; zero_counts[513] = 26'h00003e9;
        zero_counts[514] = 26'h0000405; zero_counts[515] = 26'h0000379;
        zero_counts[516] = 26'h0000416; zero_counts[517] = 26'h00001ec;
        zero_counts[518] = 26'h000045a; zero_counts[519] = 26'h0000000;
        zero_counts[520] = 26'h0000416; zero_counts[521] = 26'h000022d;
        zero_counts[522] = 26'h000030a; zero_counts[523] = 26'h0000000;
        zero_counts[524] = 26'h00001a1; zero_counts[525] = 26'h0000000;
        zero_counts[526] = 26'h00001a1; zero_counts[527] = 26'h000030a;
        zero_counts[528] = 26'h0000416; zero_counts[529] = 26'h000045a;
        zero_counts[530] = 26'h000039c; zero_counts[531] = 26'h000045a;
        zero_counts[532] = 26'h0000416; zero_counts[533] = 26'h0000000;
        zero_counts[534] = 26'h0000000; zero_counts[535] = 26'h0000000;
        zero_counts[536] = 26'h0000000; zero_counts[537] = 26'h0000000;
        zero_counts[538] = 26'h0000000; zero_counts[539] = 26'h0000000;
        zero_counts[540] = 26'h0000000; zero_counts[541] = 26'h0000000;
        zero_counts[542] = 26'h0000000; zero_counts[543] = 26'h0000000;
        zero_counts[544] = 26'h00001a1; zero_counts[545] = 26'h0000213;
        zero_counts[546] = 26'h000023b; zero_counts[547] = 26'h00001d8;
        zero_counts[548] = 26'h000022d; zero_counts[549] = 26'h0000111;
        zero_counts[550] = 26'h0000268; zero_counts[551] = 26'h0000000;
        zero_counts[552] = 26'h000022d; zero_counts[553] = 26'h0000134;
        zero_counts[554] = 26'h00001ae; zero_counts[555] = 26'h0000000;
        zero_counts[556] = 26'h00000dd; zero_counts[557] = 26'h0000000;
        zero_counts[558] = 26'h00000dd; zero_counts[559] = 26'h00001ae;
        zero_counts[560] = 26'h000022d; zero_counts[561] = 26'h0000268;
        zero_counts[562] = 26'h00001ec; zero_counts[563] = 26'h0000268;
        zero_counts[564] = 26'h000022d; zero_counts[565] = 26'h0000000;
        zero_counts[566] = 26'h0000000; zero_counts[567] = 26'h0000000;
        zero_counts[568] = 26'h0000000; zero_counts[569] = 26'h0000000;
        zero_counts[570] = 26'h0000000; zero_counts[571] = 26'h0000000;
        zero_counts[572] = 26'h0000000; zero_counts[573] = 26'h0000000;
        zero_counts[574] = 26'h0000000; zero_counts[575] = 26'h0000000;
        zero_counts[576] = 26'h00000dd; zero_counts[577] = 26'h0000127;
        zero_counts[578] = 26'h000012e; zero_counts[579] = 26'h0000107;
        zero_counts[580] = 26'h0000134; zero_counts[581] = 26'h0000090;
        zero_counts[582] = 26'h0000148; zero_counts[583] = 26'h0000000;
        zero_counts[584] = 26'h0000134; zero_counts[585] = 26'h00000a4;
        zero_counts[586] = 26'h00000e5; zero_counts[587] = 26'h0000000;
        zero_counts[588] = 26'h000007a; zero_counts[589] = 26'h0000000;
        zero_counts[590] = 26'h000007a; zero_counts[591] = 26'h00000e5;
        zero_counts[592] = 26'h0000134; zero_counts[593] = 26'h0000148;
        zero_counts[594] = 26'h0000111; zero_counts[595] = 26'h0000148;
        zero_counts[596] = 26'h0000134; zero_counts[597] = 26'h0000000;
        zero_counts[598] = 26'h0000000; zero_counts[599] = 26'h0000000;
        zero_counts[600] = 26'h0000000; zero_counts[601] = 26'h0000000;
        zero_counts[602] = 26'h0000000; zero_counts[603] = 26'h0000000;
        zero_counts[604] = 26'h0000000; zero_counts[605] = 26'h0000000;
        zero_counts[606] = 26'h0000000; zero_counts[607] = 26'h0000000;
        zero_counts[608] = 26'h000007a; zero_counts[609] = 26'h000009c;
        zero_counts[610] = 26'h00000a9; zero_counts[611] = 26'h000008a;
        zero_counts[612] = 26'h00000a4; zero_counts[613] = 26'h0000051;
        zero_counts[614] = 26'h00000b6; zero_counts[615] = 26'h0000000;
        zero_counts[616] = 26'h00000a4; zero_counts[617] = 26'h000005b;
        zero_counts[618] = 26'h000007e; zero_counts[619] = 26'h0000000;
        zero_counts[620] = 26'h0000041; zero_counts[621] = 26'h0000000;
        zero_counts[622] = 26'h0000041; zero_counts[623] = 26'h000007e;
        zero_counts[624] = 26'h00000a4; zero_counts[625] = 26'h00000b6;
        zero_counts[626] = 26'h0000090; zero_counts[627] = 26'h00000b6;
        zero_counts[628] = 26'h00000a4; zero_counts[629] = 26'h0000000;
        zero_counts[630] = 26'h0000000; zero_counts[631] = 26'h0000000;
        zero_counts[632] = 26'h0000000; zero_counts[633] = 26'h0000000;
        zero_counts[634] = 26'h0000000; zero_counts[635] = 26'h0000000;
        zero_counts[636] = 26'h0000000; zero_counts[637] = 26'h0000000;
        zero_counts[638] = 26'h0000000; zero_counts[639] = 26'h0000000;
        zero_counts[640] = 26'h0000041; zero_counts[641] = 26'h0000057;
        zero_counts[642] = 26'h0000058; zero_counts[643] = 26'h000004e;
        zero_counts[644] = 26'h000005b; zero_counts[645] = 26'h000002a;
        zero_counts[646] = 26'h0000060; zero_counts[647] = 26'h0000000;
        zero_counts[648] = 26'h000005b; zero_counts[649] = 26'h0000030;
        zero_counts[650] = 26'h0000044; zero_counts[651] = 26'h0000000;
        zero_counts[652] = 26'h0000023; zero_counts[653] = 26'h0000000;
        zero_counts[654] = 26'h0000023; zero_counts[655] = 26'h0000044;
        zero_counts[656] = 26'h000005b; zero_counts[657] = 26'h0000060;
        zero_counts[658] = 26'h0000051; zero_counts[659] = 26'h0000060;
        zero_counts[660] = 26'h000005b; zero_counts[661] = 26'h0000000;
        zero_counts[662] = 26'h0000000; zero_counts[663] = 26'h0000000;
        zero_counts[664] = 26'h0000000; zero_counts[665] = 26'h0000000;
        zero_counts[666] = 26'h0000000; zero_counts[667] = 26'h0000000;
        zero_counts[668] = 26'h0000000; zero_counts[669] = 26'h0000000;
        zero_counts[670] = 26'h0000000; zero_counts[671] = 26'h0000000;
        zero_counts[672] = 26'h0000023; zero_counts[673] = 26'h000002d;
        zero_counts[674] = 26'h0000032; zero_counts[675] = 26'h0000028;
        zero_counts[676] = 26'h0000030; zero_counts[677] = 26'h0000018;
        zero_counts[678] = 26'h0000036; zero_counts[679] = 26'h0000000;
        zero_counts[680] = 26'h0000030; zero_counts[681] = 26'h000001b;
        zero_counts[682] = 26'h0000025; zero_counts[683] = 26'h0000000;
        zero_counts[684] = 26'h0000014; zero_counts[685] = 26'h0000000;
        zero_counts[686] = 26'h0000014; zero_counts[687] = 26'h0000025;
        zero_counts[688] = 26'h0000030; zero_counts[689] = 26'h0000036;
        zero_counts[690] = 26'h000002a; zero_counts[691] = 26'h0000036;
        zero_counts[692] = 26'h0000030; zero_counts[693] = 26'h0000000;
        zero_counts[694] = 26'h0000000; zero_counts[695] = 26'h0000000;
        zero_counts[696] = 26'h0000000; zero_counts[697] = 26'h0000000;
        zero_counts[698] = 26'h0000000; zero_counts[699] = 26'h0000000;
        zero_counts[700] = 26'h0000000; zero_counts[701] = 26'h0000000;
        zero_counts[702] = 26'h0000000; zero_counts[703] = 26'h0000000;
        zero_counts[704] = 26'h0000014; zero_counts[705] = 26'h0000019;
        zero_counts[706] = 26'h0000019; zero_counts[707] = 26'h0000017;
        zero_counts[708] = 26'h000001b; zero_counts[709] = 26'h000000c;
        zero_counts[710] = 26'h000001c; zero_counts[711] = 26'h0000000;
        zero_counts[712] = 26'h000001b; zero_counts[713] = 26'h000000e;
        zero_counts[714] = 26'h0000014; zero_counts[715] = 26'h0000000;
        zero_counts[716] = 26'h000000a; zero_counts[717] = 26'h0000000;
        zero_counts[718] = 26'h000000a; zero_counts[719] = 26'h0000014;
        zero_counts[720] = 26'h000001b; zero_counts[721] = 26'h000001c;
        zero_counts[722] = 26'h0000018; zero_counts[723] = 26'h000001c;
        zero_counts[724] = 26'h000001b; zero_counts[725] = 26'h0000000;
        zero_counts[726] = 26'h0000000; zero_counts[727] = 26'h0000000;
        zero_counts[728] = 26'h0000000; zero_counts[729] = 26'h0000000;
        zero_counts[730] = 26'h0000000; zero_counts[731] = 26'h0000000;
        zero_counts[732] = 26'h0000000; zero_counts[733] = 26'h0000000;
        zero_counts[734] = 26'h0000000; zero_counts[735] = 26'h0000000;
        zero_counts[736] = 26'h000000a; zero_counts[737] = 26'h000000e;
        zero_counts[738] = 26'h000000e; zero_counts[739] = 26'h000000b;
        zero_counts[740] = 26'h000000e; zero_counts[741] = 26'h0000007;
        zero_counts[742] = 26'h0000010; zero_counts[743] = 26'h0000000;
        zero_counts[744] = 26'h000000e; zero_counts[745] = 26'h0000008;
        zero_counts[746] = 26'h000000b; zero_counts[747] = 26'h0000000;
        zero_counts[748] = 26'h0000006; zero_counts[749] = 26'h0000000;
        zero_counts[750] = 26'h0000006; zero_counts[751] = 26'h000000b;
        zero_counts[752] = 26'h000000e; zero_counts[753] = 26'h0000010;
        zero_counts[754] = 26'h000000c; zero_counts[755] = 26'h0000010;
        zero_counts[756] = 26'h000000e; zero_counts[757] = 26'h0000000;
        zero_counts[758] = 26'h0000000; zero_counts[759] = 26'h0000000;
        zero_counts[760] = 26'h0000000; zero_counts[761] = 26'h0000000;
        zero_counts[762] = 26'h0000000; zero_counts[763] = 26'h0000000;
        zero_counts[764] = 26'h0000000; zero_counts[765] = 26'h0000000;
        zero_counts[766] = 26'h0000000; zero_counts[767] = 26'h0000000;
        zero_counts[768] = 26'h0000006; zero_counts[769] = 26'h0000007;
        zero_counts[770] = 26'h0000008; zero_counts[771] = 26'h0000006;
        zero_counts[772] = 26'h0000008; zero_counts[773] = 26'h0000003;
        zero_counts[774] = 26'h0000008; zero_counts[775] = 26'h0000000;
        zero_counts[776] = 26'h0000008; zero_counts[777] = 26'h0000004;
        zero_counts[778] = 26'h0000006; zero_counts[779] = 26'h0000000;
        zero_counts[780] = 26'h0000003; zero_counts[781] = 26'h0000000;
        zero_counts[782] = 26'h0000003; zero_counts[783] = 26'h0000006;
        zero_counts[784] = 26'h0000008; zero_counts[785] = 26'h0000008;
        zero_counts[786] = 26'h0000007; zero_counts[787] = 26'h0000008;
        zero_counts[788] = 26'h0000008; zero_counts[789] = 26'h0000000;
        zero_counts[790] = 26'h0000000; zero_counts[791] = 26'h0000000;
        zero_counts[792] = 26'h0000000; zero_counts[793] = 26'h0000000;
        zero_counts[794] = 26'h0000000; zero_counts[795] = 26'h0000000;
        zero_counts[796] = 26'h0000000; zero_counts[797] = 26'h0000000;
        zero_counts[798] = 26'h0000000; zero_counts[799] = 26'h0000000;
    end

    // The constraint's graph: the state after each bit.
    reg [4:0] after_0 [0:20];
    initial begin
        after_0[ 0] = 5'h01; after_0[ 1] = 5'h02; after_0[ 2] = 5'h03; after_0[ 3] = 5'h05;
        after_0[ 4] = 5'h06; after_0[ 5] = 5'h07; after_0[ 6] = 5'h08; after_0[ 7] = 5'h09;
        after_0[ 8] = 5'h0a; after_0[ 9] = 5'h0b; after_0[10] = 5'h0c; after_0[11] = 5'h0a;
        after_0[12] = 5'h0d; after_0[13] = 5'h0e; after_0[14] = 5'h0d; after_0[15] = 5'h0c;
        after_0[16] = 5'h0a; after_0[17] = 5'h08; after_0[18] = 5'h13; after_0[19] = 5'h08;
        after_0[20] = 5'h06;
    end
    reg [4:0] after_1 [0:20];
    initial begin
        after_1[ 0] = 5'h01; after_1[ 1] = 5'h00; after_1[ 2] = 5'h04; after_1[ 3] = 5'h06;
        after_1[ 4] = 5'h00; after_1[ 5] = 5'h08; after_1[ 6] = 5'h04; after_1[ 7] = 5'h09;
        after_1[ 8] = 5'h06; after_1[ 9] = 5'h08; after_1[10] = 5'h08; after_1[11] = 5'h0a;
        after_1[12] = 5'h0a; after_1[13] = 5'h0e; after_1[14] = 5'h0f; after_1[15] = 5'h10;
        after_1[16] = 5'h11; after_1[17] = 5'h12; after_1[18] = 5'h13; after_1[19] = 5'h14;
        after_1[20] = 5'h06;
    end

    // Each step compares the rank with a count. The bit is 0 if the rank is less, and otherwise the
    // count is taken from it. The rank is kept inverted, so that one adder does both.
    reg [4:0] index;
    reg [4:0] state = 5'd0;  // A first value keeps synthesis from moving it past the graph.
    reg [25:0] inverted_rank, zeros;
    wire [26:0] difference = {1'b0, inverted_rank} + {1'b0, zeros};
    wire coded_bit = !difference[26];
    wire word_end = index == 5'd24;

    wire [4:0] next_index = restart || word_end ? 5'd0 : index + 1'b1;
    // The bit comes last, so synthesis must keep both next states apart from its choice of one.
    (* keep *) wire [4:0] on_0, on_1;
    assign on_0 = restart ? 5'd0 : after_0[state];
    assign on_1 = restart ? 5'd0 : after_1[state];
    wire [4:0] next_state = coded_bit ? on_1 : on_0;
    always @(posedge clk) begin
        if (restart || step) begin
            index <= next_index;
            state <= next_state;
            zeros <= zero_counts[{next_index, next_state}];
        end
    end

    // What a word leaves of its rank is the next offset. The next rank is
    // offset * (2^22 + 7) + 7 + block.
    wire [2:0] offset = ~inverted_rank[2:0];
    wire [25:0] biases = {20'd0, {offset, ~offset}};  // (offset + 1) * 7
    wire [25:0] next_rank = {1'd0, {offset, block}} + biases;

    // The bit comes too late for a clock enable, so it chooses through a mask.
    wire [25:0] taken = {26{coded_bit}};
    always @(posedge clk) begin
        if (clear) inverted_rank <= ~26'd0;
        else if (load) inverted_rank <= ~next_rank;
        else if (step) inverted_rank <= difference[25:0] & taken | inverted_rank & ~taken;
    end

    // For each index in a word: how many of the last data bits a receiver cannot tell after it.
    reg [6:0] unsure [0:24];
    initial begin
        unsure[ 0] = 7'h19; unsure[ 1] = 7'h18; unsure[ 2] = 7'h17; unsure[ 3] = 7'h16;
        unsure[ 4] = 7'h15; unsure[ 5] = 7'h14; unsure[ 6] = 7'h13; unsure[ 7] = 7'h13;
        unsure[ 8] = 7'h12; unsure[ 9] = 7'h11; unsure[10] = 7'h10; unsure[11] = 7'h0f;
        unsure[12] = 7'h0e; unsure[13] = 7'h0d; unsure[14] = 7'h0c; unsure[15] = 7'h0c;
        unsure[16] = 7'h0b; unsure[17] = 7'h0a; unsure[18] = 7'h09; unsure[19] = 7'h08;
        unsure[20] = 7'h07; unsure[21] = 7'h06; unsure[22] = 7'h05; unsure[23] = 7'h04;
        unsure[24] = 7'h03;
    end

    // For each {state in which a body stops, place}: the bit of the approach or the marker.
    reg [0:0] endings [0:335];
    initial begin
        endings[  0] = 1'h0; endings[  1] = 1'h0; endings[  2] = 1'h0; endings[  3] = 1'h0;
        endings[  4] = 1'h1; endings[  5] = 1'h0; endings[  6] = 1'h0; endings[  7] = 1'h0;
        endings[  8] = 1'h1; endings[  9] = 1'h1; endings[ 10] = 1'h1; endings[ 11] = 1'h1;
        endings[ 12] = 1'h1; endings[ 13] = 1'h0; endings[ 14] = 1'h1; endings[ 15] = 1'h1;
        endings[ 16] = 1'h0; endings[ 17] = 1'h0; endings[ 18] = 1'h0; endings[ 19] = 1'h0;
        endings[ 20] = 1'h0; endings[ 21] = 1'h0; endings[ 22] = 1'h0; endings[ 23] = 1'h0;
        endings[ 24] = 1'h0; endings[ 25] = 1'h0; endings[ 26] = 1'h0; endings[ 27] = 1'h0;
        endings[ 28] = 1'h0; endings[ 29] = 1'h0; endings[ 30] = 1'h0; endings[ 31] = 1'h0;
        endings[ 32] = 1'h0; endings[ 33] = 1'h0; endings[ 34] = 1'h0; endings[ 35] = 1'h1;
        endings[ 36] = 1'h0; endings[ 37] = 1'h1; endings[ 38] = 1'h0; endings[ 39] = 1'h0;
        endings[ 40] = 1'h1; endings[ 41] = 1'h1; endings[ 42] = 1'h1; endings[ 43] = 1'h1;
        endings[ 44] = 1'h1; endings[ 45] = 1'h0; endings[ 46] = 1'h1; endings[ 47] = 1'h1;
        endings[ 48] = 1'h0; endings[ 49] = 1'h0; endings[ 50] = 1'h0; endings[ 51] = 1'h0;
        endings[ 52] = 1'h0; endings[ 53] = 1'h0; endings[ 54] = 1'h0; endings[ 55] = 1'h0;
        endings[ 56] = 1'h0; endings[ 57] = 1'h0; endings[ 58] = 1'h0; endings[ 59] = 1'h0;
        endings[ 60] = 1'h0; endings[ 61] = 1'h0; endings[ 62] = 1'h0; endings[ 63] = 1'h0;
        endings[ 64] = 1'h0; endings[ 65] = 1'h0; endings[ 66] = 1'h0; endings[ 67] = 1'h0;
        endings[ 68] = 1'h0; endings[ 69] = 1'h0; endings[ 70] = 1'h0; endings[ 71] = 1'h0;
        endings[ 72] = 1'h0; endings[ 73] = 1'h0; endings[ 74] = 1'h0; endings[ 75] = 1'h0;
        endings[ 76] = 1'h0; endings[ 77] = 1'h0; endings[ 78] = 1'h0; endings[ 79] = 1'h0;
        endings[ 80] = 1'h0; endings[ 81] = 1'h1; endings[ 82] = 1'h0; endings[ 83] = 1'h1;
        endings[ 84] = 1'h0; endings[ 85] = 1'h0; endings[ 86] = 1'h1; endings[ 87] = 1'h0;
        endings[ 88] = 1'h1; endings[ 89] = 1'h1; endings[ 90] = 1'h1; endings[ 91] = 1'h1;
        endings[ 92] = 1'h1; endings[ 93] = 1'h0; endings[ 94] = 1'h1; endings[ 95] = 1'h1;
        endings[ 96] = 1'h0; endings[ 97] = 1'h0; endings[ 98] = 1'h0; endings[ 99] = 1'h0;
        endings[100] = 1'h1; endings[101] = 1'h0; endings[102] = 1'h1; endings[103] = 1'h0;
        endings[104] = 1'h1; endings[105] = 1'h1; endings[106] = 1'h1; endings[107] = 1'h1;
        endings[108] = 1'h1; endings[109] = 1'h0; endings[110] = 1'h1; endings[111] = 1'h1;
        endings[112] = 1'h0; endings[113] = 1'h0; endings[114] = 1'h0; endings[115] = 1'h0;
        endings[116] = 1'h0; endings[117] = 1'h0; endings[118] = 1'h0; endings[119] = 1'h0;
        endings[120] = 1'h0; endings[121] = 1'h0; endings[122] = 1'h0; endings[123] = 1'h0;
        endings[124] = 1'h0; endings[125] = 1'h0; endings[126] = 1'h0; endings[127] = 1'h0;
        endings[128] = 1'h0; endings[129] = 1'h0; endings[130] = 1'h0; endings[131] = 1'h0;
        endings[132] = 1'h0; endings[133] = 1'h0; endings[134] = 1'h0; endings[135] = 1'h0;
        endings[136] = 1'h0; endings[137] = 1'h0; endings[138] = 1'h0; endings[139] = 1'h0;
        endings[140] = 1'h0; endings[141] = 1'h0; endings[142] = 1'h0; endings[143] = 1'h0;
        endings[144] = 1'h0; endings[145] = 1'h1; endings[146] = 1'h0; endings[147] = 1'h0;
        endings[148] = 1'h1; endings[149] = 1'h0; endings[150] = 1'h1; endings[151] = 1'h0;
        endings[152] = 1'h1; endings[153] = 1'h1; endings[154] = 1'h1; endings[155] = 1'h1;
        endings[156] = 1'h1; endings[157] = 1'h0; endings[158] = 1'h1; endings[159] = 1'h1;
        endings[160] = 1'h0; endings[161] = 1'h0; endings[162] = 1'h1; endings[163] = 1'h0;
        endings[164] = 1'h1; endings[165] = 1'h0; endings[166] = 1'h1; endings[167] = 1'h0;
        endings[168] = 1'h1; endings[169] = 1'h1; endings[170] = 1'h1; endings[171] = 1'h1;
        endings[172] = 1'h1; endings[173] = 1'h0; endings[174] = 1'h1; endings[175] = 1'h1;
        endings[176] = 1'h0; endings[177] = 1'h0; endings[178] = 1'h0; endings[179] = 1'h0;
        endings[180] = 1'h0; endings[181] = 1'h0; endings[182] = 1'h0; endings[183] = 1'h0;
        endings[184] = 1'h0; endings[185] = 1'h0; endings[186] = 1'h0; endings[187] = 1'h0;
        endings[188] = 1'h0; endings[189] = 1'h0; endings[190] = 1'h0; endings[191] = 1'h0;
        endings[192] = 1'h0; endings[193] = 1'h0; endings[194] = 1'h0; endings[195] = 1'h0;
        endings[196] = 1'h0; endings[197] = 1'h0; endings[198] = 1'h0; endings[199] = 1'h0;
        endings[200] = 1'h0; endings[201] = 1'h0; endings[202] = 1'h0; endings[203] = 1'h0;
        endings[204] = 1'h0; endings[205] = 1'h0; endings[206] = 1'h0; endings[207] = 1'h0;
        endings[208] = 1'h1; endings[209] = 1'h0; endings[210] = 1'h1; endings[211] = 1'h0;
        endings[212] = 1'h1; endings[213] = 1'h0; endings[214] = 1'h1; endings[215] = 1'h0;
        endings[216] = 1'h1; endings[217] = 1'h1; endings[218] = 1'h1; endings[219] = 1'h1;
        endings[220] = 1'h1; endings[221] = 1'h0; endings[222] = 1'h1; endings[223] = 1'h1;
        endings[224] = 1'h0; endings[225] = 1'h0; endings[226] = 1'h0; endings[227] = 1'h0;
        endings[228] = 1'h0; endings[229] = 1'h0; endings[230] = 1'h0; endings[231] = 1'h0;
        endings[232] = 1'h0; endings[233] = 1'h0; endings[234] = 1'h0; endings[235] = 1'h0;
        endings[236] = 1'h0; endings[237] = 1'h0; endings[238] = 1'h0; endings[239] = 1'h0;
        endings[240] = 1'h0; endings[241] = 1'h0; endings[242] = 1'h1; endings[243] = 1'h0;
        endings[244] = 1'h1; endings[245] = 1'h0; endings[246] = 1'h1; endings[247] = 1'h0;
        endings[248] = 1'h1; endings[249] = 1'h1; endings[250] = 1'h1; endings[251] = 1'h1;
        endings[252] = 1'h1; endings[253] = 1'h0; endings[254] = 1'h1; endings[255] = 1'h1;
        endings[256] = 1'h0; endings[257] = 1'h0; endings[258] = 1'h0; endings[259] = 1'h0;
        endings[260] = 1'h0; endings[261] = 1'h0; endings[262] = 1'h0; endings[263] = 1'h0;
        endings[264] = 1'h0; endings[265] = 1'h0; endings[266] = 1'h0; endings[267] = 1'h0;
        endings[268] = 1'h0; endings[269] = 1'h0; endings[270] = 1'h0; endings[271] = 1'h0;
        endings[272] = 1'h0; endings[273] = 1'h0; endings[274] = 1'h0; endings[275] = 1'h0;
        endings[276] = 1'h1; endings[277] = 1'h0; endings[278] = 1'h1; endings[279] = 1'h0;
        endings[280] = 1'h1; endings[281] = 1'h1; endings[282] = 1'h1; endings[283] = 1'h1;
        endings[284] = 1'h1; endings[285] = 1'h0; endings[286] = 1'h1; endings[287] = 1'h1;
        endings[288] = 1'h0; endings[289] = 1'h0; endings[290] = 1'h0; endings[291] = 1'h0;
        endings[292] = 1'h0; endings[293] = 1'h0; endings[294] = 1'h0; endings[295] = 1'h0;
        endings[296] = 1'h0; endings[297] = 1'h0; endings[298] = 1'h0; endings[299] = 1'h0;
        endings[300] = 1'h0; endings[301] = 1'h0; endings[302] = 1'h0; endings[303] = 1'h0;
        endings[304] = 1'h0; endings[305] = 1'h0; endings[306] = 1'h0; endings[307] = 1'h0;
        endings[308] = 1'h1; endings[309] = 1'h0; endings[310] = 1'h1; endings[311] = 1'h0;
        endings[312] = 1'h1; endings[313] = 1'h1; endings[314] = 1'h1; endings[315] = 1'h1;
        endings[316] = 1'h1; endings[317] = 1'h0; endings[318] = 1'h1; endings[319] = 1'h1;
        endings[320] = 1'h0; endings[321] = 1'h0; endings[322] = 1'h0; endings[323] = 1'h0;
        endings[324] = 1'h0; endings[325] = 1'h0; endings[326] = 1'h0; endings[327] = 1'h0;
        endings[328] = 1'h0; endings[329] = 1'h0; endings[330] = 1'h0; endings[331] = 1'h0;
        endings[332] = 1'h0; endings[333] = 1'h0; endings[334] = 1'h0; endings[335] = 1'h0;
    end

    // A body is a multiple of 2 bits.
    reg [0:0] phase;
    wire unit_end = phase == 1'd1;
    always @(posedge clk) begin
        if (rst || step && unit_end) phase <= 1'd0;
        else if (step) phase <= phase + 1'b1;
    end

    wire stops = filling && fill >= unsure[index] && unit_end;

    always @(posedge clk) begin
        block <= filling ? ~22'd0 : next_block;
        packet_waited <= !rst && packet_waits;
        if (block_take) fill <= block_fill;
        else if (load && fill < 7'd44) fill <= fill + 7'd22;
        if (piece_take) piece <= ending ? endings[{state, place}] : coded_bit;

        if (rst) begin
            {walking, ending, filling, piece_size} <= 4'b0100;
            place <= 4'd0;
        end else if (piece_take) begin
            piece_size <= walking || ending;
            place <= ending && !marker_end ? place + 1'b1 : 4'd0;
            if (loads) {walking, ending, filling} <= {2'b10, filling || block_last};
            else if (walking && stops) {walking, ending, filling} <= 3'b010;
            else if (word_end) walking <= 1'b0;
        end
    end
endmodule

// The packer joins the pieces into coded bytes. It takes one whenever less than a byte would stay.
module lb_rds6_run5_link_tx_packer (
    input wire clk,
    input wire rst,
    input wire [0:0] piece,
    input wire [0:0] piece_size,
    output wire piece_take,
    output reg [7:0] line_data,
    output reg line_valid,
    input wire line_ready
);
    reg [7:0] buffer;
    reg [3:0] level;  // So many bits at its low end count.

    wire has_byte = |level[3:3];
    wire line_free = !line_valid || line_ready;
    wire [3:0] rest = level - 4'd8;
    wire [3:0] kept = has_byte && line_free ? rest : level;
    wire [7:0] first_byte = buffer;
    assign piece_take = !has_byte || line_free;

    always @(posedge clk) begin
        if (piece_take) begin
            case (piece_size)
                1'd1: buffer <= {buffer[6:0], piece};
                default: ;
            endcase
        end
        if (has_byte && line_free) line_data <= first_byte;

        if (rst) begin
            level <= 4'd0;
            line_valid <= 1'b0;
        end else begin
            level <= piece_take ? kept + {3'd0, piece_size} : kept;
            line_valid <= has_byte || !line_free;
        end
    end
endmodule

// The aligner finds the markers, 1 bit a clock, and gives each body's bits the right way up.
// It reads 16 bits behind the search, so the approach and the marker never come out.
module lb_rds6_run5_link_rx_aligner (
    input wire clk,
    input wire rst,
    input wire [7:0] line_data,
    input wire line_valid,
    output reg [0:0] word,
    output reg word_valid,
    output reg word_ended,
    output reg word_spoiled,
    output reg word_idle,
    output reg locked,
    output reg inverted
);
    wire [7:0] in_order = line_data;

    // A byte is taken in 8 steps.
    reg [7:0] unread;
    reg [7:0] steps;
    wire step = steps[0];
    always @(posedge clk) begin
        unread <= line_valid ? in_order : unread << 1;
        if (rst) steps <= 8'd0;
        else steps <= line_valid ? ~8'd0 : steps >> 1;
    end

    // Stage 1 holds the latest bits. `heard` says how many steps of them came since reset.
    reg [16:0] history;
    reg [8:0] heard;
    reg [4:1] valid;
    always @(posedge clk) begin
        if (step) history <= {history[15:0], unread[7:7]};
        if (rst) heard <= 9'd0;
        else if (step) heard <= {heard[7:0], 1'b1};
        valid <= rst ? 4'd0 : {valid[3:1], step};
    end

    // Stage 2 looks for the marker, 011111011. Its complement has the same changes of level.
    // Bit k of hits_2 says that one of them ends k bits before the end of the step.
    localparam [7:0] MARKER_CHANGES = 8'b10000110;
    wire [7:0] changes = history[8:1] ^ history[7:0];
    reg [0:0] hits_2, flips_2;
    reg [0:0] body_2;
    always @(posedge clk) begin
        if (rst || !valid[1]) hits_2 <= 1'd0;
        else begin
            hits_2[0] <= heard[8] && changes[0 +: 8] == MARKER_CHANGES;
        end
        flips_2 <= ~history[0:0];
        body_2 <= history[16:16];
    end

    // Stage 3 only passes them on.
    reg found_3, flip_3;
    reg [0:0] body_3;
    always @(posedge clk) begin
        found_3 <= !rst && |hits_2;
        body_3 <= body_2;
        flip_3 <= flips_2;
    end

    // Stage 4 counts, up to the end of the step in stage 3, the bits since the marker and those
    // beyond the next bit of the body. `extra` is negative until that has come.
    reg [11:0] count, span_bits_4;
    reg [5:0] extra;
    reg [0:0] body_4;
    reg found_4, due_4, flip_4;
    always @(posedge clk) begin
        if (found_3) begin
            count <= 12'd1;
            extra <= -6'd16;
        end else if (valid[3]) begin
            count <= count + 12'd1;
            if (extra[5]) extra <= extra + 6'd1;
        end
        if (rst) inverted <= 1'b0;
        else if (found_3) inverted <= flip_3;
        found_4 <= !rst && found_3;
        {body_4, flip_4} <= {body_3, inverted};
        span_bits_4 <= count;
        due_4 <= valid[3] && !extra[5];
    end

    // Stage 5 judges the span's length. A span of less than a byte is passed over.
    reg [0:0] word_5;
    reg found_5, due_5, too_long_5, too_short_5, idle_5, ignored_5;
    always @(posedge clk) begin
        word_5 <= body_4 ^ flip_4;
        found_5 <= !rst && found_4;
        due_5 <= due_4;
        too_long_5 <= valid[4] && span_bits_4 > 12'd2384;
        too_short_5 <= span_bits_4 < 12'd56;
        idle_5 <= span_bits_4 == 12'd16;
        ignored_5 <= span_bits_4 < 12'd8;
    end

    // Stage 6 passes on only what came while the receiver was locked.
    always @(posedge clk) begin
        word <= word_5;
        word_spoiled <= too_long_5 || too_short_5;
        locked <= !rst && (found_5 || locked && !too_long_5);
        if (rst || !locked) {word_valid, word_ended, word_idle} <= 3'b000;
        else begin
            word_valid <= due_5;
            word_ended <= too_long_5 || found_5 && !idle_5 && !ignored_5;
            word_idle <= found_5 && idle_5;
        end
    end
endmodule

// The coder decodes the bits of a body, whose last word may be cut short. It spoils a span that
// leaves the graph.
module lb_rds6_run5_link_rx_coder (
    input wire clk,
    input wire rst,
    input wire [0:0] word,
    input wire word_valid,
    input wire word_ended,
    input wire word_spoiled,
    input wire word_idle,
    output reg [21:0] block,
    output reg [5:0] block_known,  // So many more data bits are now sure.
    output reg block_valid,
    output wire block_ended,
    output wire block_spoiled,
    output wire block_idle
);
    // Bit k of these belongs to stage k + 1.
    reg [4:0] ends, spoils, idles;
    assign block_ended = ends[4];
    assign block_idle = idles[4];
    always @(posedge clk) begin
        ends <= rst ? 5'd0 : {ends[3:0], word_ended};
        idles <= rst ? 5'd0 : {idles[3:0], word_idle};
    end

    wire coded_bit = word;
    wire bit_valid = word_valid;

    // For each {index of a bit in the word, state}: the number of ranks that go on with a 0. It is
    // held as {quotient, remainder} by the radix, 4194311, so the sum needs no division.
    reg [26:0] zero_counts [0:799];
    initial begin
        zero_counts[  0] = 27'h18c8031; zero_counts[  1] = 27'h20f5451;
        zero_counts[  2] = 27'h21737d1; zero_counts[  3] = 27'h1b0ebf3;
        zero_counts[  4] = 27'h21c0206; zero_counts[  5] = 27'h1055c4c;
        zero_counts[  6] = 27'h22e22f0; zero_counts[  7] = 27'h0000000;
        zero_counts[  8] = 27'h21c0206; zero_counts[  9] = 27'h1171178;
        zero_counts[ 10] = 27'h1933eae; zero_counts[ 11] = 27'h0000000;
        zero_counts[ 12] = 27'h0b121d2; zero_counts[ 13] = 27'h0000000;
        zero_counts[ 14] = 27'h0b121d2; zero_counts[ 15] = 27'h1933eae;
        zero_counts[ 16] = 27'h21c0206; zero_counts[ 17] = 27'h22e22f0;
        zero_counts[ 18] = 27'h1bab7b9; zero_counts[ 19] = 27'h22e22f0;
        zero_counts[ 20] = 27'h21c0206; zero_counts[ 21] = 27'h0000000;
        zero_counts[ 22] = 27'h0000000; zero_counts[ 23] = 27'h0000000;
        zero_counts[ 24] = 27'h0000000; zero_counts[ 25] = 27'h0000000;
        zero_counts[ 26] = 27'h0000000; zero_counts[ 27] = 27'h0000000;
        zero_counts[ 28] = 27'h0000000; zero_counts[ 29] = 27'h0000000;
        zero_counts[ 30] = 27'h0000000; zero_counts[ 31] = 27'h0000000;
        zero_counts[ 32] = 27'h0b121d2; zero_counts[ 33] = 27'h11052fb;
        zero_counts[ 34] = 27'h11a7771; zero_counts[ 35] = 27'h1002659;
        zero_counts[ 36] = 27'h1171178; zero_counts[ 37] = 27'h089c6cd;
        zero_counts[ 38] = 27'h1272526; zero_counts[ 39] = 27'h0000000;
        zero_counts[ 40] = 27'h1171178; zero_counts[ 41] = 27'h0939293;
        zero_counts[ 42] = 27'h0b4dce7; zero_counts[ 43] = 27'h0000000;
        zero_counts[ 44] = 27'h03c2d3d; zero_counts[ 45] = 27'h0000000;
        zero_counts[ 46] = 27'h03c2d3d; zero_counts[ 47] = 27'h0b4dce7;
        zero_counts[ 48] = 27'h1171178; zero_counts[ 49] = 27'h1272526;
        zero_counts[ 50] = 27'h1055c4c; zero_counts[ 51] = 27'h1272526;
        zero_counts[ 52] = 27'h1171178; zero_counts[ 53] = 27'h0000000;
        zero_counts[ 54] = 27'h0000000; zero_counts[ 55] = 27'h0000000;
        zero_counts[ 56] = 27'h0000000; zero_counts[ 57] = 27'h0000000;
        zero_counts[ 58] = 27'h0000000; zero_counts[ 59] = 27'h0000000;
        zero_counts[ 60] = 27'h0000000; zero_counts[ 61] = 27'h0000000;
        zero_counts[ 62] = 27'h0000000; zero_counts[ 63] = 27'h0000000;
        zero_counts[ 64] = 27'h03c2d3d; zero_counts[ 65] = 27'h08fd77e;
        zero_counts[ 66] = 27'h09229b8; zero_counts[ 67] = 27'h086e4de;
        zero_counts[ 68] = 27'h0939293; zero_counts[ 69] = 27'h0273e2b;
        zero_counts[ 70] = 27'h098e835; zero_counts[ 71] = 27'h0000000;
        zero_counts[ 72] = 27'h0939293; zero_counts[ 73] = 27'h02c741e;
        zero_counts[ 74] = 27'h03e294a; zero_counts[ 75] = 27'h0000000;
        zero_counts[ 76] = 27'h0214a54; zero_counts[ 77] = 27'h0000000;
        zero_counts[ 78] = 27'h0214a54; zero_counts[ 79] = 27'h03e294a;
        zero_counts[ 80] = 27'h0939293; zero_counts[ 81] = 27'h098e835;
        zero_counts[ 82] = 27'h089c6cd; zero_counts[ 83] = 27'h098e835;
        zero_counts[ 84] = 27'h0939293; zero_counts[ 85] = 27'h0000000;
        zero_counts[ 86] = 27'h0000000; zero_counts[ 87] = 27'h0000000;
        zero_counts[ 88] = 27'h0000000; zero_counts[ 89] = 27'h0000000;
        zero_counts[ 90] = 27'h0000000; zero_counts[ 91] = 27'h0000000;
        zero_counts[ 92] = 27'h0000000; zero_counts[ 93] = 27'h0000000;
        zero_counts[ 94] = 27'h0000000; zero_counts[ 95] = 27'h0000000;
        zero_counts[ 96] = 27'h0214a54; zero_counts[ 97] = 27'h02a7811;
        zero_counts[ 98] = 27'h02d7423; zero_counts[ 99] = 27'h025b5a1;
        zero_counts[100] = 27'h02c741e; zero_counts[101] = 27'h015b5ad;
        zero_counts[102] = 27'h0312f38; zero_counts[103] = 27'h0000000;
        zero_counts[104] = 27'h02c741e; zero_counts[105] = 27'h018979c;
        zero_counts[106] = 27'h0226362; zero_counts[107] = 27'h0000000;
        zero_counts[108] = 27'h011b52c; zero_counts[109] = 27'h0000000;
        zero_counts[110] = 27'h011b52c; zero_counts[111] = 27'h0226362;
        zero_counts[112] = 27'h02c741e; zero_counts[113] = 27'h0312f38;
        zero_counts[114] = 27'h0273e2b; zero_counts[115] = 27'h0312f38;
        zero_counts[116] = 27'h02c741e; zero_counts[117] = 27'h0000000;
        zero_counts[118] = 27'h0000000; zero_counts[119] = 27'h0000000;
        zero_counts[120] = 27'h0000000; zero_counts[121] = 27'h0000000;
        zero_counts[122] = 27'h0000000; zero_counts[123] = 27'h0000000;
        zero_counts[124] = 27'h0000000; zero_counts[125] = 27'h0000000;
        zero_counts[126] = 27'h0000000; zero_counts[127] = 27'h0000000;
        zero_counts[128] = 27'h011b52c; zero_counts[129] = 27'h0177e8e;
        zero_counts[130] = 27'h0182d65; zero_counts[131] = 27'h014dc87;
        zero_counts[132] = 27'h018979c; zero_counts[133] = 27'h00b8c2f;
        zero_counts[134] = 27'h01a2972; zero_counts[135] = 27'h0000000;
        zero_counts[136] = 27'h018979c; zero_counts[137] = 27'h00d14b9;
        zero_counts[138] = 27'h0124aac; zero_counts[139] = 27'h0000000;
        zero_counts[140] = 27'h009cbc6; zero_counts[141] = 27'h0000000;
        zero_counts[142] = 27'h009cbc6; zero_counts[143] = 27'h0124aac;
        zero_counts[144] = 27'h018979c; zero_counts[145] = 27'h01a2972;
        zero_counts[146] = 27'h015b5ad; zero_counts[147] = 27'h01a2972;
        zero_counts[148] = 27'h018979c; zero_counts[149] = 27'h0000000;
        zero_counts[150] = 27'h0000000; zero_counts[151] = 27'h0000000;
        zero_counts[152] = 27'h0000000; zero_counts[153] = 27'h0000000;
        zero_counts[154] = 27'h0000000; zero_counts[155] = 27'h0000000;
        zero_counts[156] = 27'h0000000; zero_counts[157] = 27'h0000000;
        zero_counts[158] = 27'h0000000; zero_counts[159] = 27'h0000000;
        zero_counts[160] = 27'h009cbc6; zero_counts[161] = 27'h00c7f39;
        zero_counts[162] = 27'h00d6010; zero_counts[163] = 27'h00b18ac;
        zero_counts[164] = 27'h00d14b9; zero_counts[165] = 27'h0066369;
        zero_counts[166] = 27'h00e791e; zero_counts[167] = 27'h0000000;
        zero_counts[168] = 27'h00d14b9; zero_counts[169] = 27'h0073c8f;
        zero_counts[170] = 27'h00a1e7e; zero_counts[171] = 27'h0000000;
        zero_counts[172] = 27'h00535f3; zero_counts[173] = 27'h0000000;
        zero_counts[174] = 27'h00535f3; zero_counts[175] = 27'h00a1e7e;
        zero_counts[176] = 27'h00d14b9; zero_counts[177] = 27'h00e791e;
        zero_counts[178] = 27'h00b8c2f; zero_counts[179] = 27'h00e791e;
        zero_counts[180] = 27'h00d14b9; zero_counts[181] = 27'h0000000;
        zero_counts[182] = 27'h0000000; zero_counts[183] = 27'h0000000;
        zero_counts[184] = 27'h0000000; zero_counts[185] = 27'h0000000;
        zero_counts[186] = 27'h0000000; zero_counts[187] = 27'h0000000;
        zero_counts[188] = 27'h0000000; zero_counts[189] = 27'h0000000;
        zero_counts[190] = 27'h0000000; zero_counts[191] = 27'h0000000;
        zero_counts[192] = 27'h00535f3; zero_counts[193] = 27'h006e9d7;
        zero_counts[194] = 27'h0071d4a; zero_counts[195] = 27'h0062381;
        zero_counts[196] = 27'h0073c8f; zero_counts[197] = 27'h00365e2;
        zero_counts[198] = 27'h007b2ca; zero_counts[199] = 27'h0000000;
        zero_counts[200] = 27'h0073c8f; zero_counts[201] = 27'h003d965;
        zero_counts[202] = 27'h00561ef; zero_counts[203] = 27'h0000000;
        zero_counts[204] = 27'h002e1ef; zero_counts[205] = 27'h0000000;
        zero_counts[206] = 27'h002e1ef; zero_counts[207] = 27'h00561ef;
        zero_counts[208] = 27'h0073c8f; zero_counts[209] = 27'h007b2ca;
        zero_counts[210] = 27'h0066369; zero_counts[211] = 27'h007b2ca;
        zero_counts[212] = 27'h0073c8f; zero_counts[213] = 27'h0000000;
        zero_counts[214] = 27'h0000000; zero_counts[215] = 27'h0000000;
        zero_counts[216] = 27'h0000000; zero_counts[217] = 27'h0000000;
        zero_counts[218] = 27'h0000000; zero_counts[219] = 27'h0000000;
        zero_counts[220] = 27'h0000000; zero_counts[221] = 27'h0000000;
        zero_counts[222] = 27'h0000000; zero_counts[223] = 27'h0000000;
        zero_counts[224] = 27'h002e1ef; zero_counts[225] = 27'h003ad69;
        zero_counts[226] = 27'h003ef8e; zero_counts[227] = 27'h00343e5;
        zero_counts[228] = 27'h003d965; zero_counts[229] = 27'h001e13b;
        zero_counts[230] = 27'h0044246; zero_counts[231] = 27'h0000000;
        zero_counts[232] = 27'h003d965; zero_counts[233] = 27'h0022123;
        zero_counts[234] = 27'h002fa49; zero_counts[235] = 27'h0000000;
        zero_counts[236] = 27'h001888a; zero_counts[237] = 27'h0000000;
        zero_counts[238] = 27'h001888a; zero_counts[239] = 27'h002fa49;
        zero_counts[240] = 27'h003d965; zero_counts[241] = 27'h0044246;
        zero_counts[242] = 27'h00365e2; zero_counts[243] = 27'h0044246;
        zero_counts[244] = 27'h003d965; zero_counts[245] = 27'h0000000;
        zero_counts[246] = 27'h0000000; zero_counts[247] = 27'h0000000;
        zero_counts[248] = 27'h0000000; zero_counts[249] = 27'h0000000;
        zero_counts[250] = 27'h0000000; zero_counts[251] = 27'h0000000;
        zero_counts[252] = 27'h0000000; zero_counts[253] = 27'h0000000;
        zero_counts[254] = 27'h0000000; zero_counts[255] = 27'h0000000;
        zero_counts[256] = 27'h001888a; zero_counts[257] = 27'h00208c9;
        zero_counts[258] = 27'h00217f0; zero_counts[259] = 27'h001ce6b;
        zero_counts[260] = 27'h0022123; zero_counts[261] = 27'h000fff9;
        zero_counts[262] = 27'h00243ec; zero_counts[263] = 27'h0000000;
        zero_counts[264] = 27'h0022123; zero_counts[265] = 27'h00121f6;
        zero_counts[266] = 27'h0019579; zero_counts[267] = 27'h0000000;
        zero_counts[268] = 27'h000d926; zero_counts[269] = 27'h0000000;
        zero_counts[270] = 27'h000d926; zero_counts[271] = 27'h0019579;
        zero_counts[272] = 27'h0022123; zero_counts[273] = 27'h00243ec;
        zero_counts[274] = 27'h001e13b; zero_counts[275] = 27'h00243ec;
        zero_counts[276] = 27'h0022123; zero_counts[277] = 27'h0000000;
        zero_counts[278] = 27'h0000000; zero_counts[279] = 27'h0000000;
        zero_counts[280] = 27'h0000000; zero_counts[281] = 27'h0000000;
        zero_counts[282] = 27'h0000000; zero_counts[283] = 27'h0000000;
        zero_counts[284] = 27'h0000000; zero_counts[285] = 27'h0000000;
        zero_counts[286] = 27'h0000000; zero_counts[287] = 27'h0000000;
        zero_counts[288] = 27'h000d926; zero_counts[289] = 27'h0011507;
        zero_counts[290] = 27'h0012878; zero_counts[291] = 27'h000f5fa;
        zero_counts[292] = 27'h00121f6; zero_counts[293] = 27'h0008d99;
        zero_counts[294] = 27'h00140d2; zero_counts[295] = 27'h0000000;
        zero_counts[296] = 27'h00121f6; zero_counts[297] = 27'h000a069;
        zero_counts[298] = 27'h000e051; zero_counts[299] = 27'h0000000;
        zero_counts[300] = 27'h0007383; zero_counts[301] = 27'h0000000;
        zero_counts[302] = 27'h0007383; zero_counts[303] = 27'h000e051;
        zero_counts[304] = 27'h00121f6; zero_counts[305] = 27'h00140d2;
        zero_counts[306] = 27'h000fff9; zero_counts[307] = 27'h00140d2;
        zero_counts[308] = 27'h00121f6; zero_counts[309] = 27'h0000000;
        zero_counts[310] = 27'h0000000; zero_counts[311] = 27'h0000000;
        zero_counts[312] = 27'h0000000; zero_counts[313] = 27'h0000000;
        zero_counts[314] = 27'h0000000; zero_counts[315] = 27'h0000000;
        zero_counts[316] = 27'h0000000; zero_counts[317] = 27'h0000000;
        zero_counts[318] = 27'h0000000; zero_counts[319] = 27'h0000000;
        zero_counts[320] = 27'h0007383; zero_counts[321] = 27'h000993e;
        zero_counts[322] = 27'h0009db7; zero_counts[323] = 27'h000880f;
        zero_counts[324] = 27'h000a069; zero_counts[325] = 27'h0004b54;
        zero_counts[326] = 27'h000aaa6; zero_counts[327] = 27'h0000000;
        zero_counts[328] = 27'h000a069; zero_counts[329] = 27'h0005553;
        zero_counts[330] = 27'h0007750; zero_counts[331] = 27'h0000000;
        zero_counts[332] = 27'h0003fe8; zero_counts[333] = 27'h0000000;
        zero_counts[334] = 27'h0003fe8; zero_counts[335] = 27'h0007750;
        zero_counts[336] = 27'h000a069; zero_counts[337] = 27'h000aaa6;
        zero_counts[338] = 27'h0008d99; zero_counts[339] = 27'h000aaa6;
        zero_counts[340] = 27'h000a069; zero_counts[341] = 27'h0000000;
        zero_counts[342] = 27'h0000000; zero_counts[343] = 27'h0000000;
        zero_counts[344] = 27'h0000000; zero_counts[345] = 27'h0000000;
        zero_counts[346] = 27'h0000000; zero_counts[347] = 27'h0000000;
        zero_counts[348] = 27'h0000000; zero_counts[349] = 27'h0000000;
        zero_counts[350] = 27'h0000000; zero_counts[351] = 27'h0000000;
        zero_counts[352] = 27'h0003fe8; zero_counts[353] = 27'h0005186;
        zero_counts[354] = 27'h000573b; zero_counts[355] = 27'h0004864;
        zero_counts[356] = 27'h0005553; zero_counts[357] = 27'h00029a9;
        zero_counts[358] = 27'h0005e66; zero_counts[359] = 27'h0000000;
        zero_counts[360] = 27'h0005553; zero_counts[361] = 27'h0002f33;
        zero_counts[362] = 27'h0004203; zero_counts[363] = 27'h0000000;
        zero_counts[364] = 27'h00021fd; zero_counts[365] = 27'h0000000;
        zero_counts[366] = 27'h00021fd; zero_counts[367] = 27'h0004203;
        zero_counts[368] = 27'h0005553; zero_counts[369] = 27'h0005e66;
        zero_counts[370] = 27'h0004b54; zero_counts[371] = 27'h0005e66;
        zero_counts[372] = 27'h0005553; zero_counts[373] = 27'h0000000;
        zero_counts[374] = 27'h0000000; zero_counts[375] = 27'h0000000;
        zero_counts[376] = 27'h0000000; zero_counts[377] = 27'h0000000;
        zero_counts[378] = 27'h0000000; zero_counts[379] = 27'h0000000;
        zero_counts[380] = 27'h0000000; zero_counts[381] = 27'h0000000;
        zero_counts[382] = 27'h0000000; zero_counts[383] = 27'h0000000;
        zero_counts[384] = 27'h00021fd; zero_counts[385] = 27'h0002d18;
        zero_counts[386] = 27'h0002e6b; zero_counts[387] = 27'h0002808;
        zero_counts[388] = 27'h0002f33; zero_counts[389] = 27'h000162c;
        zero_counts[390] = 27'h0003238; zero_counts[391] = 27'h0000000;
        zero_counts[392] = 27'h0002f33; zero_counts[393] = 27'h000191c;
        zero_counts[394] = 27'h000231b; zero_counts[395] = 27'h0000000;
        zero_counts[396] = 27'h00012d0; zero_counts[397] = 27'h0000000;
        zero_counts[398] = 27'h00012d0; zero_counts[399] = 27'h000231b;
        zero_counts[400] = 27'h0002f33; zero_counts[401] = 27'h0003238;
        zero_counts[402] = 27'h00029a9; zero_counts[403] = 27'h0003238;
        zero_counts[404] = 27'h0002f33; zero_counts[405] = 27'h0000000;
        zero_counts[406] = 27'h0000000; zero_counts[407] = 27'h0000000;
        zero_counts[408] = 27'h0000000; zero_counts[409] = 27'h0000000;
        zero_counts[410] = 27'h0000000; zero_counts[411] = 27'h0000000;
        zero_counts[412] = 27'h0000000; zero_counts[413] = 27'h0000000;
        zero_counts[414] = 27'h0000000; zero_counts[415] = 27'h0000000;
        zero_counts[416] = 27'h00012d0; zero_counts[417] = 27'h00017fe;
        zero_counts[418] = 27'h00019ab; zero_counts[419] = 27'h000154f;
        zero_counts[420] = 27'h000191c; zero_counts[421] = 27'h0000c42;
        zero_counts[422] = 27'h0001bc6; zero_counts[423] = 27'h0000000;
        zero_counts[424] = 27'h000191c; zero_counts[425] = 27'h0000de3;
        zero_counts[426] = 27'h000136d; zero_counts[427] = 27'h0000000;
        zero_counts[428] = 27'h00009ff; zero_counts[429] = 27'h0000000;
        zero_counts[430] = 27'h00009ff; zero_counts[431] = 27'h000136d;
        zero_counts[432] = 27'h000191c; zero_counts[433] = 27'h0001bc6;
        zero_counts[434] = 27'h000162c; zero_counts[435] = 27'h0001bc6;
        zero_counts[436] = 27'h000191c; zero_counts[437] = 27'h0000000;
        zero_counts[438] = 27'h0000000; zero_counts[439] = 27'h0000000;
        zero_counts[440] = 27'h0000000; zero_counts[441] = 27'h0000000;
        zero_counts[442] = 27'h0000000; zero_counts[443] = 27'h0000000;
        zero_counts[444] = 27'h0000000; zero_counts[445] = 27'h0000000;
        zero_counts[446] = 27'h0000000; zero_counts[447] = 27'h0000000;
        zero_counts[448] = 27'h00009ff; zero_counts[449] = 27'h0000d46;
        zero_counts[450] = 27'h0000daa; zero_counts[451] = 27'h0000bc8;
        zero_counts[452] = 27'h0000de3; zero_counts[453] = 27'h0000687;
        zero_counts[454] = 27'h0000ec8; zero_counts[455] = 27'h0000000;
        zero_counts[456] = 27'h0000de3; zero_counts[457] = 27'h0000764;
        zero_counts[458] = 27'h0000a54; zero_counts[459] = 27'h0000000;
        zero_counts[460] = 27'h000058a; zero_counts[461] = 27'h0000000;
        zero_counts[462] = 27'h000058a; zero_counts[463] = 27'h0000a54;
        zero_counts[464] = 27'h0000de3; zero_counts[465] = 27'h0000ec8;
        zero_counts[466] = 27'h0000c42; zero_counts[467] = 27'h0000ec8;
        zero_counts[468] = 27'h0000de3; zero_counts[469] = 27'h0000000;
        zero_counts[470] = 27'h0000000; zero_counts[471] = 27'h0000000;
        zero_counts[472] = 27'h0000000; zero_counts[473] = 27'h0000000;
        zero_counts[474] = 27'h0000000; zero_counts[475] = 27'h0000000;
        zero_counts[476] = 27'h0000000; zero_counts[477] = 27'h0000000;
        zero_counts[478] = 27'h0000000; zero_counts[479] = 27'h0000000;
        zero_counts[480] = 27'h000058a; zero_counts[481] = 27'h000070f;
        zero_counts[482] = 27'h000078f; zero_counts[483] = 27'h0000646;
        zero_counts[484] = 27'h0000764; zero_counts[485] = 27'h000039c;
        zero_counts[486] = 27'h000082c; zero_counts[487] = 27'h0000000;
        zero_counts[488] = 27'h0000764; zero_counts[489] = 27'h0000416;
        zero_counts[490] = 27'h00005b7; zero_counts[491] = 27'h0000000;
        zero_counts[492] = 27'h00002f0; zero_counts[493] = 27'h0000000;
        zero_counts[494] = 27'h00002f0; zero_counts[495] = 27'h00005b7;
        zero_counts[496] = 27'h0000764; zero_counts[497] = 27'h000082c;
        zero_counts[498] = 27'h0000687; zero_counts[499] = 27'h000082c;
        zero_counts[500] = 27'h0000764; zero_counts[501] = 27'h0000000;
        zero_counts[502] = 27'h0000000; zero_counts[503] = 27'h0000000;
        zero_counts[504] = 27'h0000000; zero_counts[505] = 27'h0000000;
        zero_counts[506] = 27'h0000000; zero_counts[507] = 27'h0000000;
        zero_counts[508] = 27'h0000000; zero_counts[509] = 27'h0000000;
        zero_counts[510] = 27'h0000000; zero_counts[511] = 27'h0000000;
        zero_counts[512] = 27'h00002f0; zero_counts[513] = 27'h00003e9;
        zero_counts[514] = 27'h0000405; zero_counts[515] = 27'h0000379;
        zero_counts[516] = 27'h0000416; zero_counts[517] = 27'h00001ec;
        zero_counts[518] = 27'h000045a; zero_counts[519] = 27'h0000000;
        zero_counts[520] = 27'h0000416; zero_counts[521] = 27'h000022d;
        zero_counts[522] = 27'h000030a; zero_counts[523] = 27'h0000000;
        zero_counts[524] = 27'h00001a1; zero_counts[525] = 27'h0000000;
        zero_counts[526] = 27'h00001a1; zero_counts[527] = 27'h000030a;
        zero_counts[528] = 27'h0000416; zero_counts[529] = 27'h000045a;
        zero_counts[530] = 27'h000039c; zero_counts[531] = 27'h000045a;
        zero_counts[532] = 27'h0000416; zero_counts[533] = 27'h0000000;
        zero_counts[534] = 27'h0000000; zero_counts[535] = 27'h0000000;
        zero_counts[536] = 27'h0000000; zero_counts[537] = 27'h0000000;
        zero_counts[538] = 27'h0000000; zero_counts[539] = 27'h0000000;
        zero_counts[540] = 27'h0000000; zero_counts[541] = 27'h0000000;
        zero_counts[542] = 27'h0000000; zero_counts[543] = 27'h0000000;
        zero_counts[544] = 27'h00001a1; zero_counts[545] = 27'h0000213;
        zero_counts[546] = 27'h000023b; zero_counts[547] = 27'h00001d8;
        zero_counts[548] = 27'h000022d; zero_counts[549] = 27'h0000111;
        zero_counts[550] = 27'h0000268; zero_counts[551] = 27'h0000000;
        zero_counts[552] = 27'h000022d; zero_counts[553] = 27'h0000134;
        zero_counts[554] = 27'h00001ae; zero_counts[555] = 27'h0000000;
        zero_counts[556] = 27'h00000dd; zero_counts[557] = 27'h0000000;
        zero_counts[558] = 27'h00000dd; zero_counts[559] = 27'h00001ae;
        zero_counts[560] = 27'h000022d; zero_counts[561] = 27'h0000268;
        zero_counts[562] = 27'h00001ec; zero_counts[563] = 27'h0000268;
        zero_counts[564] = 27'h000022d; zero_counts[565] = 27'h0000000;
        zero_counts[566] = 27'h0000000; zero_counts[567] = 27'h0000000;
        zero_counts[568] = 27'h0000000; zero_counts[569] = 27'h0000000;
        zero_counts[570] = 27'h0000000; zero_counts[571] = 27'h0000000;
        zero_counts[572] = 27'h0000000; zero_counts[573] = 27'h0000000;
        zero_counts[574] = 27'h0000000; zero_counts[575] = 27'h0000000;
        zero_counts[576] = 27'h00000dd; zero_counts[577] = 27'h0000127;
        zero_counts[578] = 27'h000012e; zero_counts[579] = 27'h0000107;
        zero_counts[580] = 27'h0000134; zero_counts[581] = 27'h0000090;
        zero_counts[582] = 27'h0000148; zero_counts[583] = 27'h0000000;
        zero_counts[584] = 27'h0000134; zero_counts[585] = 27'h00000a4;
        zero_counts[586] = 27'h00000e5; zero_counts[587] = 27'h0000000;
        zero_counts[588] = 27'h000007a; zero_counts[589] = 27'h0000000;
        zero_counts[590] = 27'h000007a; zero_counts[591] = 27'h00000e5;
        zero_counts[592] = 27'h0000134; zero_counts[593] = 27'h0000148;
        zero_counts[594] = 27'h0000111; zero_counts[595] = 27'h0000148;
        zero_counts[596] = 27'h0000134; zero_counts[597] = 27'h0000000;
        zero_counts[598] = 27'h0000000; zero_counts[599] = 27'h0000000;
        zero_counts[600] = 27'h0000000; zero_counts[601] = 27'h0000000;
        zero_counts[602] = 27'h0000000; zero_counts[603] = 27'h0000000;
        zero_counts[604] = 27'h0000000; zero_counts[605] = 27'h0000000;
        zero_counts[606] = 27'h0000000; zero_counts[607] = 27'h0000000;
        zero_counts[608] = 27'h000007a; zero_counts[609] = 27'h000009c;
        zero_counts[610] = 27'h00000a9; zero_counts[611] = 27'h000008a;
        zero_counts[612] = 27'h00000a4; zero_counts[613] = 27'h0000051;
        zero_counts[614] = 27'h00000b6; zero_counts[615] = 27'h0000000;
        zero_counts[616] = 27'h00000a4; zero_counts[617] = 27'h000005b;
        zero_counts[618] = 27'h000007e; zero_counts[619] = 27'h0000000;
        zero_counts[620] = 27'h0000041; zero_counts[621] = 27'h0000000;
        zero_counts[622] = 27'h0000041; zero_counts[623] = 27'h000007e;
        zero_counts[624] = 27'h00000a4; zero_counts[625] = 27'h00000b6;
        zero_counts[626] = 27'h0000090; zero_counts[627] = 27'h00000b6;
        zero_counts[628] = 27'h00000a4; zero_counts[629] = 27'h0000000;
        zero_counts[630] = 27'h0000000; zero_counts[631] = 27'h0000000;
        zero_counts[632] = 27'h0000000; zero_counts[633] = 27'h0000000;
        zero_counts[634] = 27'h0000000; zero_counts[635] = 27'h0000000;
        zero_counts[636] = 27'h0000000; zero_counts[637] = 27'h0000000;
        zero_counts[638] = 27'h0000000; zero_counts[639] = 27'h0000000;
        zero_counts[640] = 27'h0000041; zero_counts[641] = 27'h0000057;
        zero_counts[642] = 27'h0000058; zero_counts[643] = 27'h000004e;
        zero_counts[644] = 27'h000005b; zero_counts[645] = 27'h000002a;
        zero_counts[646] = 27'h0000060; zero_counts[647] = 27'h0000000;
        zero_counts[648] = 27'h000005b; zero_counts[649] = 27'h0000030;
        zero_counts[650] = 27'h0000044; zero_counts[651] = 27'h0000000;
        zero_counts[652] = 27'h0000023; zero_counts[653] = 27'h0000000;
        zero_counts[654] = 27'h0000023; zero_counts[655] = 27'h0000044;
        zero_counts[656] = 27'h000005b; zero_counts[657] = 27'h0000060;
        zero_counts[658] = 27'h0000051; zero_counts[659] = 27'h0000060;
        zero_counts[660] = 27'h000005b; zero_counts[661] = 27'h0000000;
        zero_counts[662] = 27'h0000000; zero_counts[663] = 27'h0000000;
        zero_counts[664] = 27'h0000000; zero_counts[665] = 27'h0000000;
        zero_counts[666] = 27'h0000000; zero_counts[667] = 27'h0000000;
        zero_counts[668] = 27'h0000000; zero_counts[669] = 27'h0000000;
        zero_counts[670] = 27'h0000000; zero_counts[671] = 27'h0000000;
        zero_counts[672] = 27'h0000023; zero_counts[673] = 27'h000002d;
        zero_counts[674] = 27'h0000032; zero_counts[675] = 27'h0000028;
        zero_counts[676] = 27'h0000030; zero_counts[677] = 27'h0000018;
        zero_counts[678] = 27'h0000036; zero_counts[679] = 27'h0000000;
        zero_counts[680] = 27'h0000030; zero_counts[681] = 27'h000001b;
        zero_counts[682] = 27'h0000025; zero_counts[683] = 27'h0000000;
        zero_counts[684] = 27'h0000014; zero_counts[685] = 27'h0000000;
        zero_counts[686] = 27'h0000014; zero_counts[687] = 27'h0000025;
        zero_counts[688] = 27'h0000030; zero_counts[689] = 27'h0000036;
        zero_counts[690] = 27'h000002a; zero_counts[691] = 27'h0000036;
        zero_counts[692] = 27'h0000030; zero_counts[693] = 27'h0000000;
        zero_counts[694] = 27'h0000000; zero_counts[695] = 27'h0000000;
        zero_counts[696] = 27'h0000000; zero_counts[697] = 27'h0000000;
        zero_counts[698] = 27'h0000000; zero_counts[699] = 27'h0000000;
        zero_counts[700] = 27'h0000000; zero_counts[701] = 27'h0000000;
        zero_counts[702] = 27'h0000000; zero_counts[703] = 27'h0000000;
        zero_counts[704] = 27'h0000014; zero_counts[705] = 27'h0000019;
        zero_counts[706] = 27'h0000019; zero_counts[707] = 27'h0000017;
        zero_counts[708] = 27'h000001b; zero_counts[709] = 27'h000000c;
        zero_counts[710] = 27'h000001c; zero_counts[711] = 27'h0000000;
        zero_counts[712] = 27'h000001b; zero_counts[713] = 27'h000000e;
        zero_counts[714] = 27'h0000014; zero_counts[715] = 27'h0000000;
        zero_counts[716] = 27'h000000a; zero_counts[717] = 27'h0000000;
        zero_counts[718] = 27'h000000a; zero_counts[719] = 27'h0000014;
        zero_counts[720] = 27'h000001b; zero_counts[721] = 27'h000001c;
        zero_counts[722] = 27'h0000018; zero_counts[723] = 27'h000001c;
        zero_counts[724] = 27'h000001b; zero_counts[725] = 27'h0000000;
        zero_counts[726] = 27'h0000000; zero_counts[727] = 27'h0000000;
        zero_counts[728] = 27'h0000000; zero_counts[729] = 27'h0000000;
        zero_counts[730] = 27'h0000000; zero_counts[731] = 27'h0000000;
        zero_counts[732] = 27'h0000000; zero_counts[733] = 27'h0000000;
        zero_counts[734] = 27'h0000000; zero_counts[735] = 27'h0000000;
        zero_counts[736] = 27'h000000a; zero_counts[737] = 27'h000000e;
        zero_counts[738] = 27'h000000e; zero_counts[739] = 27'h000000b;
        zero_counts[740] = 27'h000000e; zero_counts[741] = 27'h0000007;
        zero_counts[742] = 27'h0000010; zero_counts[743] = 27'h0000000;
        zero_counts[744] = 27'h000000e; zero_counts[745] = 27'h0000008;
        zero_counts[746] = 27'h000000b; zero_counts[747] = 27'h0000000;
        zero_counts[748] = 27'h0000006; zero_counts[749] = 27'h0000000;
        zero_counts[750] = 27'h0000006; zero_counts[751] = 27'h000000b;
        zero_counts[752] = 27'h000000e; zero_counts[753] = 27'h0000010;
        zero_counts[754] = 27'h000000c; zero_counts[755] = 27'h0000010;
        zero_counts[756] = 27'h000000e; zero_counts[757] = 27'h0000000;
        zero_counts[758] = 27'h0000000; zero_counts[759] = 27'h0000000;
        zero_counts[760] = 27'h0000000; zero_counts[761] = 27'h0000000;
        zero_counts[762] = 27'h0000000; zero_counts[763] = 27'h0000000;
        zero_counts[764] = 27'h0000000; zero_counts[765] = 27'h0000000;
        zero_counts[766] = 27'h0000000; zero_counts[767] = 27'h0000000;
        zero_counts[768] = 27'h0000006; zero_counts[769] = 27'h0000007;
        zero_counts[770] = 27'h0000008; zero_counts[771] = 27'h0000006;
        zero_counts[772] = 27'h0000008; zero_counts[773] = 27'h0000003;
        zero_counts[774] = 27'h0000008; zero_counts[775] = 27'h0000000;
        zero_counts[776] = 27'h0000008; zero_counts[777] = 27'h0000004;
        zero_counts[778] = 27'h0000006; zero_counts[779] = 27'h0000000;
        zero_counts[780] = 27'h0000003; zero_counts[781] = 27'h0000000;
        zero_counts[782] = 27'h0000003; zero_counts[783] = 27'h0000006;
        zero_counts[784] = 27'h0000008; zero_counts[785] = 27'h0000008;
        zero_counts[786] = 27'h0000007; zero_counts[787] = 27'h0000008;
        zero_counts[788] = 27'h0000008; zero_counts[789] = 27'h0000000;
        zero_counts[790] = 27'h0000000; zero_counts[791] = 27'h0000000;
        zero_counts[792] = 27'h0000000; zero_counts[793] = 27'h0000000;
        zero_counts[794] = 27'h0000000; zero_counts[795] = 27'h0000000;
        zero_counts[796] = 27'h0000000; zero_counts[797] = 27'h0000000;
        zero_counts[798] = 27'h0000000; zero_counts[799] = 27'h0000000;
    end

    // For each {state, bit}: {forbidden, next state}. After a forbidden bit the state is a guess.
    reg [5:0] edges [0:41];
    initial begin
        edges[ 0] = 6'h01; edges[ 1] = 6'h24; edges[ 2] = 6'h02; edges[ 3] = 6'h00;
        edges[ 4] = 6'h03; edges[ 5] = 6'h04; edges[ 6] = 6'h05; edges[ 7] = 6'h06;
        edges[ 8] = 6'h06; edges[ 9] = 6'h00; edges[10] = 6'h07; edges[11] = 6'h08;
        edges[12] = 6'h08; edges[13] = 6'h04; edges[14] = 6'h25; edges[15] = 6'h09;
        edges[16] = 6'h0a; edges[17] = 6'h06; edges[18] = 6'h0b; edges[19] = 6'h08;
        edges[20] = 6'h0c; edges[21] = 6'h08; edges[22] = 6'h22; edges[23] = 6'h0a;
        edges[24] = 6'h0d; edges[25] = 6'h0a; edges[26] = 6'h27; edges[27] = 6'h0e;
        edges[28] = 6'h0d; edges[29] = 6'h0f; edges[30] = 6'h0c; edges[31] = 6'h10;
        edges[32] = 6'h0a; edges[33] = 6'h11; edges[34] = 6'h08; edges[35] = 6'h12;
        edges[36] = 6'h13; edges[37] = 6'h31; edges[38] = 6'h08; edges[39] = 6'h14;
        edges[40] = 6'h06; edges[41] = 6'h20;
    end

    // Stage 1 follows the bit through the graph, and looks up its count.
    reg [4:0] index;
    reg [4:0] state;
    reg [26:0] zeros_1;
    reg valid_1, one_1, forbidden_1, word_end_1;
    wire word_end = index == 5'd24;
    always @(posedge clk) begin
        if (rst || ends[0]) begin
            index <= 5'd0;
            {forbidden_1, state} <= 6'd0;
        end else if (bit_valid) begin
            index <= word_end ? 5'd0 : index + 1'b1;
            {forbidden_1, state} <= edges[{state, coded_bit}];
        end
        zeros_1 <= zero_counts[{index, state}];
        if (rst) {valid_1, one_1, word_end_1} <= 3'b000;
        else begin
            valid_1 <= bit_valid;
            one_1 <= bit_valid && coded_bit;
            word_end_1 <= bit_valid && (word_end || word_ended);
        end
    end

    // Stage 2 keeps the count of a 1.
    reg [3:0] quotient_2;
    reg [22:0] remainder_2;
    reg forbidden_2, word_end_2;
    always @(posedge clk) begin
        if (rst || !one_1) {quotient_2, remainder_2} <= 27'd0;
        else {quotient_2, remainder_2} <= zeros_1;
        if (rst) {forbidden_2, word_end_2} <= 2'b00;
        else {forbidden_2, word_end_2} <= {valid_1 && forbidden_1, word_end_1};
    end

    // Stage 3 adds up those counts. Their sum is the word's first rank, and its quotient is the
    // encoder's offset before the word.
    reg [3:0] quotient, quotient_3;
    reg [22:0] remainder, remainder_3;
    reg forbidden, forbidden_3, valid_3;
    wire [23:0] sum = {1'b0, remainder} + {1'b0, remainder_2};
    wire [23:0] reduced = sum - 24'd4194311;
    wire carry = !reduced[23];
    wire [22:0] next_remainder = carry ? reduced[22:0] : sum[22:0];
    wire [3:0] quotients = quotient + quotient_2;
    wire [3:0] next_quotient = carry ? quotients + 1'b1 : quotients;
    wire [27:0] total = {forbidden || forbidden_2, next_quotient, next_remainder};
    always @(posedge clk) begin
        if (rst || word_end_2) {forbidden, quotient, remainder} <= 28'd0;
        else {forbidden, quotient, remainder} <= total;
        if (word_end_2) {forbidden_3, quotient_3, remainder_3} <= total;
        if (rst) valid_3 <= 1'b0;
        else valid_3 <= word_end_2;
    end

    // For each {a word came before, index of the body's last bit}: how many bits of the last two
    // blocks that makes sure.
    reg [5:0] known [0:63];
    initial begin
        known[ 0] = 6'h00; known[ 1] = 6'h00; known[ 2] = 6'h00; known[ 3] = 6'h00;
        known[ 4] = 6'h01; known[ 5] = 6'h02; known[ 6] = 6'h03; known[ 7] = 6'h03;
        known[ 8] = 6'h04; known[ 9] = 6'h05; known[10] = 6'h06; known[11] = 6'h07;
        known[12] = 6'h08; known[13] = 6'h09; known[14] = 6'h0a; known[15] = 6'h0a;
        known[16] = 6'h0b; known[17] = 6'h0c; known[18] = 6'h0d; known[19] = 6'h0e;
        known[20] = 6'h0f; known[21] = 6'h10; known[22] = 6'h11; known[23] = 6'h12;
        known[24] = 6'h13; known[25] = 6'h00; known[26] = 6'h00; known[27] = 6'h00;
        known[28] = 6'h00; known[29] = 6'h00; known[30] = 6'h00; known[31] = 6'h00;
        known[32] = 6'h13; known[33] = 6'h14; known[34] = 6'h15; known[35] = 6'h16;
        known[36] = 6'h17; known[37] = 6'h18; known[38] = 6'h19; known[39] = 6'h19;
        known[40] = 6'h1a; known[41] = 6'h1b; known[42] = 6'h1c; known[43] = 6'h1d;
        known[44] = 6'h1e; known[45] = 6'h1f; known[46] = 6'h20; known[47] = 6'h20;
        known[48] = 6'h21; known[49] = 6'h22; known[50] = 6'h23; known[51] = 6'h24;
        known[52] = 6'h25; known[53] = 6'h26; known[54] = 6'h27; known[55] = 6'h28;
        known[56] = 6'h29; known[57] = 6'h00; known[58] = 6'h00; known[59] = 6'h00;
        known[60] = 6'h00; known[61] = 6'h00; known[62] = 6'h00; known[63] = 6'h00;
    end

    // Stages 4 and 5. A word completes the block before it: remainder + next offset - 7. The last
    // word's own block follows one clock later, with a next offset of 0.
    reg [4:0] last_index;
    reg [21:0] earlier_remainder;
    reg has_earlier, broken, last_4;
    wire fault = forbidden_3 || quotient_3 > 4'd7;
    wire given_up = ends[2] && spoils[2];
    wire [21:0] offset = last_4 ? 22'd0 : {19'd0, quotient_3[2:0]};
    always @(posedge clk) begin
        if (word_ended) last_index <= index;
        if (valid_3) earlier_remainder <= remainder_3[21:0];
        last_4 <= !rst && valid_3 && ends[2] && !spoils[2];
        spoils <= {spoils[3] || broken, spoils[2:0], word_spoiled};

        block <= earlier_remainder - (22'd7 - offset);
        block_valid <= !rst && (last_4 || valid_3 && has_earlier && !given_up);
        if (last_4) block_known <= known[{has_earlier, last_index}];
        else block_known <= ends[2] ? 6'd0 : 6'd22;

        if (rst || ends[3]) {has_earlier, broken} <= 2'b00;
        else if (valid_3) {has_earlier, broken} <= {has_earlier || !ends[2], broken || fault};
    end
    wire unused = |remainder_3[22:22];  // A block is taken modulo 2^22.

    assign block_spoiled = spoils[4];
endmodule

// The unpacker joins the blocks into bytes, and gives one a clock. The end of a span waits 6
// clocks for the last of them.
module lb_rds6_run5_link_rx_unpacker (
    input wire clk,
    input wire rst,
    input wire [21:0] block,
    input wire [5:0] block_known,
    input wire block_valid,
    input wire block_ended,
    input wire block_spoiled,
    input wire block_idle,
    output reg [7:0] byte_data,
    output reg byte_valid,
    output wire byte_ended,
    output wire byte_spoiled,
    output wire byte_idle
);
    reg [7:0] ends, spoils, idles;
    assign {byte_ended, byte_spoiled, byte_idle} = {ends[7], spoils[7], idles[7]};
    always @(posedge clk) begin
        ends <= rst ? 8'd0 : {ends[6:0], block_ended};
        idles <= rst ? 8'd0 : {idles[6:0], block_idle};
        spoils <= {spoils[6:0], block_spoiled};
    end

    reg [55:0] buffer;
    reg [4:0] level;  // So many groups of 2 bits at its low end count.
    reg [5:0] sure;  // So many of the first bits among them are known to be right.
    wire has_byte = |sure[5:3];
    wire [4:0] rest = level - 5'd4;

    // Choosing two bytes first, and then the bits among them, takes half the logic.
    wire [61:0] padded = {6'd0, buffer};
    wire [2:0] bytes = rest[4:2];
    wire [13:0] near = padded[{bytes, 3'd0} +: 14];
    always @(posedge clk) begin
        if (block_valid) buffer <= {buffer[33:0], block};
        byte_data <= near[{{1'd0, rest[1:0]}, 1'd0} +: 8];
        byte_valid <= !rst && has_byte;
        if (rst || ends[5]) level <= 5'd0;
        else level <= (has_byte ? rest : level) + (block_valid ? 5'd11 : 5'd0);
        if (rst || ends[5]) sure <= 6'd0;
        else sure <= (has_byte ? sure - 6'd8 : sure) + (block_valid ? block_known : 6'd0);
    end
endmodule

// The deframer checks the CRC. It holds back the last 5 bytes, which may turn out to be the
// packet's last byte and its CRC.
module lb_rds6_run5_link_rx_deframer (
    input wire clk,
    input wire rst,
    input wire [7:0] byte_data,
    input wire byte_valid,
    input wire byte_ended,
    input wire byte_spoiled,
    input wire byte_idle,
    output wire [7:0] m_axis_tdata,
    output wire m_axis_tkeep,
    output wire m_axis_tlast,
    output reg m_axis_tuser,
    output wire m_axis_tvalid,
    output wire up
);
    // Stage 1. A packet and its CRC leave the same residue in the register, whatever the packet.
    reg [31:0] crc;
    reg [7:0] data_1;
    reg valid_1, ended_1, spoiled_1, idle_1, residue_1;
    wire [31:0] added;
    lb_rds6_run5_link_crc_step crc_step (.leaving(crc[7:0] ^ byte_data), .added(added));
    always @(posedge clk) begin
        if (rst || byte_ended) crc <= 32'h88da4f40;
        else if (byte_valid) crc <= crc >> 8 ^ added;
        residue_1 <= crc == 32'hdebb20e3;
        {data_1, spoiled_1} <= {byte_data, byte_spoiled};
        {valid_1, ended_1, idle_1} <= rst ? 3'b000 : {byte_valid, byte_ended, byte_idle};
    end

    // Stage 2 holds the latest bytes. `filled` has a bit for each that belongs to this span.
    reg [39:0] held;
    reg [4:0] filled;
    always @(posedge clk) begin
        if (valid_1) held <= {held[31:0], data_1};
        if (rst || ended_1) filled <= 5'd0;
        else if (valid_1) filled <= {filled[3:0], 1'b1};
    end

    wire good = residue_1 && filled[3] && !spoiled_1;

    // Stage 3 gives the beats. `due` marks the bytes of `leaving` that are still to go.
    reg [7:0] leaving;
    reg [0:0] due;
    reg closing;
    assign m_axis_tdata = leaving[7:0];
    assign m_axis_tkeep = due[0];
    assign m_axis_tlast = closing;
    assign m_axis_tvalid = m_axis_tkeep || m_axis_tlast;
    always @(posedge clk) begin
        if (rst) begin
            {due, closing, m_axis_tuser} <= 3'd0;
            leaving <= 8'd0;
        end else begin
            if (ended_1) due <= good ? filled[4:4] : 1'd0;
            else due <= valid_1 && filled[4];
            closing <= ended_1;
            if (filled[4]) leaving <= held[39:32];
            m_axis_tuser <= ended_1 && !good;
        end
    end

    // Each idle span sets one more bit. A good packet sets them all, and a rejection clears them.
    reg [2:0] signs;
    assign up = signs[2];
    always @(posedge clk) begin
        if (rst) signs <= 3'd0;
        else if (ended_1) signs <= {3{good}};
        else if (idle_1) signs <= {signs[1:0], 1'b1};
    end
endmodule

// What a byte adds to the register as it leaves it, for the reflected polynomial 32'hedb88320.
module lb_rds6_run5_link_crc_step (
    input wire [7:0] leaving,
    output wire [31:0] added
);
    assign added[0] = ^(leaving & 8'b00000100);
    assign added[1] = ^(leaving & 8'b00001001);
    assign added[2] = ^(leaving & 8'b00010011);
    assign added[3] = ^(leaving & 8'b00100110);
    assign added[4] = ^(leaving & 8'b01001101);
    assign added[5] = ^(leaving & 8'b10011010);
    assign added[6] = ^(leaving & 8'b00110000);
    assign added[7] = ^(leaving & 8'b01100001);
    assign added[8] = ^(leaving & 8'b11000010);
    assign added[9] = ^(leaving & 8'b10000000);
    assign added[10] = ^(leaving & 8'b00000100);
    assign added[11] = ^(leaving & 8'b00001000);
    assign added[12] = ^(leaving & 8'b00010001);
    assign added[13] = ^(leaving & 8'b00100011);
    assign added[14] = ^(leaving & 8'b01000110);
    assign added[15] = ^(leaving & 8'b10001100);
    assign added[16] = ^(leaving & 8'b00011101);
    assign added[17] = ^(leaving & 8'b00111011);
    assign added[18] = ^(leaving & 8'b01110111);
    assign added[19] = ^(leaving & 8'b11101110);
    assign added[20] = ^(leaving & 8'b11011000);
    assign added[21] = ^(leaving & 8'b10110100);
    assign added[22] = ^(leaving & 8'b01101100);
    assign added[23] = ^(leaving & 8'b11011000);
    assign added[24] = ^(leaving & 8'b10110101);
    assign added[25] = ^(leaving & 8'b01101111);
    assign added[26] = ^(leaving & 8'b11011111);
    assign added[27] = ^(leaving & 8'b10111010);
    assign added[28] = ^(leaving & 8'b01110001);
    assign added[29] = ^(leaving & 8'b11100011);
    assign added[30] = ^(leaving & 8'b11000011);
    assign added[31] = ^(leaving & 8'b10000010);
endmodule

/* verilator lint_on MULTITOP */
`default_nettype wire
