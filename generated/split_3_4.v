/*
 * The code split_3_4 in Verilog-2005: an encoder and a decoder of blocks.
 *
 * Constraint:  every 4 bits hold 1 to 3 ones
 * Rate:        3/4 = 0.7500, scheme split
 * Fingerprint: 21d5e508486e59ab
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 4 --delta 1 --scheme split --rate 3/4 --name split_3_4
 *
 * This file is generated: run that command again rather than edit it.
 *
 * All ports belong to clk. rst is synchronous and active high, and one clock of it is enough. A
 * transfer happens on a rising clk with valid and ready both high.
 *
 * Module split_3_4_encoder
 *   s_data, s_valid, s_ready   in:  a block of 3 data bits
 *   m_data, m_valid, m_ready   out: its word of 4 coded bits
 *
 * Module split_3_4_decoder
 *   s_data, s_valid, s_ready   in:  a word
 *   m_data, m_valid, m_ready   out: a block
 *   m_error                    out: with m_data, high if the block's word or look-ahead is damaged
 *
 * Bit order: the highest bit of a block or a word comes first. The words are those of
 * encode_bits() in the Python module. A stream begins at reset, and the decoder must be given
 * whole words. Send the bits with nothing between the words.
 *
 * Latency: each module takes a block a clock. A word can be taken 1 clock after its block. A
 * block can be taken 2 clocks after its word.
 */

`default_nettype none
// Each direction is a top module of its own.
/* verilator lint_off MULTITOP */

module split_3_4_encoder (
    input wire clk,
    input wire rst,
    input wire [2:0] s_data,
    input wire s_valid,
    output wire s_ready,
    output wire [3:0] m_data,
    output wire m_valid,
    input wire m_ready
);
    // The word for each {state, block}.
    reg [3:0] words [0:31];
    initial begin
        words[ 0] = 4'h1; words[ 1] = 4'h2; words[ 2] = 4'h3; words[ 3] = 4'h4;
        words[ 4] = 4'h5; words[ 5] = 4'h6; words[ 6] = 4'h9; words[ 7] = 4'ha;
        words[ 8] = 4'h2; words[ 9] = 4'h3; words[10] = 4'h4; words[11] = 4'h5;
        words[12] = 4'h6; words[13] = 4'h9; words[14] = 4'ha; words[15] = 4'hb;
        words[16] = 4'h1; words[17] = 4'h2; words[18] = 4'h3; words[19] = 4'h4;
        words[20] = 4'h5; words[21] = 4'h6; words[22] = 4'h9; words[23] = 4'ha;
        words[24] = 4'h4; words[25] = 4'h5; words[26] = 4'h6; words[27] = 4'h9;
        words[28] = 4'ha; words[29] = 4'hb; words[30] = 4'hc; words[31] = 4'hd;
    end

    // The state after it.
    reg [1:0] targets [0:31];
    initial begin
        targets[ 0] = 2'h0; targets[ 1] = 2'h1; targets[ 2] = 2'h2; targets[ 3] = 2'h3;
        targets[ 4] = 2'h0; targets[ 5] = 2'h1; targets[ 6] = 2'h0; targets[ 7] = 2'h1;
        targets[ 8] = 2'h1; targets[ 9] = 2'h2; targets[10] = 2'h3; targets[11] = 2'h0;
        targets[12] = 2'h1; targets[13] = 2'h0; targets[14] = 2'h1; targets[15] = 2'h2;
        targets[16] = 2'h0; targets[17] = 2'h1; targets[18] = 2'h2; targets[19] = 2'h3;
        targets[20] = 2'h0; targets[21] = 2'h1; targets[22] = 2'h0; targets[23] = 2'h1;
        targets[24] = 2'h3; targets[25] = 2'h0; targets[26] = 2'h1; targets[27] = 2'h0;
        targets[28] = 2'h1; targets[29] = 2'h2; targets[30] = 2'h3; targets[31] = 2'h0;
    end

    // The whole pipeline moves or waits. `advance` drives the clock enables, and its inverse drives
    // the logic, so that neither waits for the other's wiring. A small register that has a reset
    // holds its value through a mask, which is faster than a clock enable beside the reset.
    reg advance, waiting;
    wire moving = !waiting;

    reg word_valid;
    reg [3:0] word;
    reg [1:0] state;
    wire take = moving && s_valid;
    always @(posedge clk) begin
        if (advance) word <= words[{state, s_data}];
        if (rst) word_valid <= 1'd0;
        else word_valid <= s_valid & moving | word_valid & ~moving;
        if (rst) state <= 2'd0;
        else state <= targets[{state, s_data}] & {2{take}} | state & ~{2{take}};
    end

    // An output that is not taken moves to a skid register, and the pipeline then waits. So no
    // logic leads from m_ready to s_ready, or to the pipeline's enables.
    reg [3:0] skid;
    assign m_data = moving ? word : skid;
    assign m_valid = !moving || word_valid;
    assign s_ready = moving && !rst;
    always @(posedge clk) begin
        if (advance) skid <= word;
        if (rst) {advance, waiting} <= 2'b10;
        else begin
            advance <= m_ready || advance && !word_valid;
            waiting <= !m_ready && (waiting || word_valid);
        end
    end
endmodule

module split_3_4_decoder (
    input wire clk,
    input wire rst,
    input wire [3:0] s_data,
    input wire s_valid,
    output wire s_ready,
    output wire [2:0] m_data,
    output wire m_error,
    output wire m_valid,
    input wire m_ready
);
    // The whole pipeline moves or waits. `advance` drives the clock enables, and its inverse drives
    // the logic, so that neither waits for the other's wiring. A small register that has a reset
    // holds its value through a mask, which is faster than a clock enable beside the reset.
    reg advance, waiting;
    wire moving = !waiting;
    wire [3:0] word = s_data;
    wire word_valid = s_valid;

    // The block for each {context, word}.
    reg [2:0] blocks [0:95];
    initial begin
        blocks[ 0] = 3'h0; blocks[ 1] = 3'h0; blocks[ 2] = 3'h1; blocks[ 3] = 3'h2;
        blocks[ 4] = 3'h3; blocks[ 5] = 3'h4; blocks[ 6] = 3'h5; blocks[ 7] = 3'h0;
        blocks[ 8] = 3'h0; blocks[ 9] = 3'h6; blocks[10] = 3'h7; blocks[11] = 3'h0;
        blocks[12] = 3'h0; blocks[13] = 3'h0; blocks[14] = 3'h0; blocks[15] = 3'h0;
        blocks[16] = 3'h0; blocks[17] = 3'h0; blocks[18] = 3'h0; blocks[19] = 3'h1;
        blocks[20] = 3'h2; blocks[21] = 3'h3; blocks[22] = 3'h4; blocks[23] = 3'h0;
        blocks[24] = 3'h0; blocks[25] = 3'h5; blocks[26] = 3'h6; blocks[27] = 3'h7;
        blocks[28] = 3'h0; blocks[29] = 3'h0; blocks[30] = 3'h0; blocks[31] = 3'h0;
        blocks[32] = 3'h0; blocks[33] = 3'h0; blocks[34] = 3'h1; blocks[35] = 3'h2;
        blocks[36] = 3'h3; blocks[37] = 3'h4; blocks[38] = 3'h5; blocks[39] = 3'h0;
        blocks[40] = 3'h0; blocks[41] = 3'h6; blocks[42] = 3'h7; blocks[43] = 3'h0;
        blocks[44] = 3'h0; blocks[45] = 3'h0; blocks[46] = 3'h0; blocks[47] = 3'h0;
        blocks[48] = 3'h0; blocks[49] = 3'h0; blocks[50] = 3'h1; blocks[51] = 3'h2;
        blocks[52] = 3'h0; blocks[53] = 3'h1; blocks[54] = 3'h2; blocks[55] = 3'h0;
        blocks[56] = 3'h0; blocks[57] = 3'h3; blocks[58] = 3'h4; blocks[59] = 3'h5;
        blocks[60] = 3'h6; blocks[61] = 3'h7; blocks[62] = 3'h0; blocks[63] = 3'h0;
        blocks[64] = 3'h0; blocks[65] = 3'h0; blocks[66] = 3'h1; blocks[67] = 3'h2;
        blocks[68] = 3'h3; blocks[69] = 3'h4; blocks[70] = 3'h5; blocks[71] = 3'h0;
        blocks[72] = 3'h0; blocks[73] = 3'h6; blocks[74] = 3'h7; blocks[75] = 3'h0;
        blocks[76] = 3'h0; blocks[77] = 3'h0; blocks[78] = 3'h0; blocks[79] = 3'h0;
        blocks[80] = 3'h0; blocks[81] = 3'h0; blocks[82] = 3'h1; blocks[83] = 3'h2;
        blocks[84] = 3'h3; blocks[85] = 3'h4; blocks[86] = 3'h5; blocks[87] = 3'h0;
        blocks[88] = 3'h0; blocks[89] = 3'h6; blocks[90] = 3'h7; blocks[91] = 3'h0;
        blocks[92] = 3'h0; blocks[93] = 3'h0; blocks[94] = 3'h0; blocks[95] = 3'h0;
    end

    // The context after it.
    reg [2:0] contexts [0:95];
    initial begin
        contexts[ 0] = 3'h0; contexts[ 1] = 3'h0; contexts[ 2] = 3'h1; contexts[ 3] = 3'h2;
        contexts[ 4] = 3'h3; contexts[ 5] = 3'h0; contexts[ 6] = 3'h1; contexts[ 7] = 3'h0;
        contexts[ 8] = 3'h0; contexts[ 9] = 3'h0; contexts[10] = 3'h1; contexts[11] = 3'h2;
        contexts[12] = 3'h3; contexts[13] = 3'h0; contexts[14] = 3'h1; contexts[15] = 3'h0;
        contexts[16] = 3'h0; contexts[17] = 3'h0; contexts[18] = 3'h1; contexts[19] = 3'h2;
        contexts[20] = 3'h3; contexts[21] = 3'h0; contexts[22] = 3'h1; contexts[23] = 3'h0;
        contexts[24] = 3'h0; contexts[25] = 3'h0; contexts[26] = 3'h1; contexts[27] = 3'h2;
        contexts[28] = 3'h3; contexts[29] = 3'h0; contexts[30] = 3'h1; contexts[31] = 3'h0;
        contexts[32] = 3'h0; contexts[33] = 3'h0; contexts[34] = 3'h1; contexts[35] = 3'h2;
        contexts[36] = 3'h3; contexts[37] = 3'h0; contexts[38] = 3'h1; contexts[39] = 3'h0;
        contexts[40] = 3'h0; contexts[41] = 3'h0; contexts[42] = 3'h1; contexts[43] = 3'h2;
        contexts[44] = 3'h3; contexts[45] = 3'h0; contexts[46] = 3'h1; contexts[47] = 3'h0;
        contexts[48] = 3'h0; contexts[49] = 3'h0; contexts[50] = 3'h1; contexts[51] = 3'h2;
        contexts[52] = 3'h3; contexts[53] = 3'h0; contexts[54] = 3'h1; contexts[55] = 3'h0;
        contexts[56] = 3'h0; contexts[57] = 3'h0; contexts[58] = 3'h1; contexts[59] = 3'h2;
        contexts[60] = 3'h3; contexts[61] = 3'h0; contexts[62] = 3'h1; contexts[63] = 3'h0;
        contexts[64] = 3'h0; contexts[65] = 3'h0; contexts[66] = 3'h1; contexts[67] = 3'h2;
        contexts[68] = 3'h3; contexts[69] = 3'h0; contexts[70] = 3'h1; contexts[71] = 3'h0;
        contexts[72] = 3'h0; contexts[73] = 3'h0; contexts[74] = 3'h1; contexts[75] = 3'h2;
        contexts[76] = 3'h3; contexts[77] = 3'h0; contexts[78] = 3'h1; contexts[79] = 3'h0;
        contexts[80] = 3'h0; contexts[81] = 3'h0; contexts[82] = 3'h1; contexts[83] = 3'h2;
        contexts[84] = 3'h3; contexts[85] = 3'h0; contexts[86] = 3'h1; contexts[87] = 3'h0;
        contexts[88] = 3'h0; contexts[89] = 3'h0; contexts[90] = 3'h1; contexts[91] = 3'h2;
        contexts[92] = 3'h3; contexts[93] = 3'h0; contexts[94] = 3'h1; contexts[95] = 3'h0;
    end

    // The checker follows all the states that the encoder may be in. It reads each word's kind.
    reg [3:0] kinds [0:15];
    initial begin
        kinds[ 0] = 4'h5; kinds[ 1] = 4'h2; kinds[ 2] = 4'h7; kinds[ 3] = 4'h1;
        kinds[ 4] = 4'h8; kinds[ 5] = 4'h0; kinds[ 6] = 4'h6; kinds[ 7] = 4'h5;
        kinds[ 8] = 4'h5; kinds[ 9] = 4'h0; kinds[10] = 4'h6; kinds[11] = 4'h3;
        kinds[12] = 4'h9; kinds[13] = 4'h4; kinds[14] = 4'h5; kinds[15] = 4'h5;
    end

    // For each {checker's state, kind}: {next state, fault}.
    // A fault is a word that none of those states sends. The checker then allows every state again.
    reg [2:0] checks [0:63];
    initial begin
        checks[ 0] = 3'h0; checks[ 1] = 3'h0; checks[ 2] = 3'h0; checks[ 3] = 3'h1;
        checks[ 4] = 3'h1; checks[ 5] = 3'h3; checks[ 6] = 3'h4; checks[ 7] = 3'h4;
        checks[ 8] = 3'h6; checks[ 9] = 3'h7; checks[10] = 3'h0; checks[11] = 3'h0;
        checks[12] = 3'h0; checks[13] = 3'h0; checks[14] = 3'h0; checks[15] = 3'h0;
        checks[16] = 3'h0; checks[17] = 3'h0; checks[18] = 3'h0; checks[19] = 3'h0;
        checks[20] = 3'h0; checks[21] = 3'h3; checks[22] = 3'h4; checks[23] = 3'h4;
        checks[24] = 3'h6; checks[25] = 3'h6; checks[26] = 3'h0; checks[27] = 3'h0;
        checks[28] = 3'h0; checks[29] = 3'h0; checks[30] = 3'h0; checks[31] = 3'h0;
        checks[32] = 3'h0; checks[33] = 3'h0; checks[34] = 3'h1; checks[35] = 3'h0;
        checks[36] = 3'h1; checks[37] = 3'h3; checks[38] = 3'h4; checks[39] = 3'h4;
        checks[40] = 3'h6; checks[41] = 3'h7; checks[42] = 3'h0; checks[43] = 3'h0;
        checks[44] = 3'h0; checks[45] = 3'h0; checks[46] = 3'h0; checks[47] = 3'h0;
        checks[48] = 3'h0; checks[49] = 3'h1; checks[50] = 3'h1; checks[51] = 3'h0;
        checks[52] = 3'h0; checks[53] = 3'h3; checks[54] = 3'h4; checks[55] = 3'h5;
        checks[56] = 3'h6; checks[57] = 3'h6; checks[58] = 3'h0; checks[59] = 3'h0;
        checks[60] = 3'h0; checks[61] = 3'h0; checks[62] = 3'h0; checks[63] = 3'h0;
    end

    // Stage 1 looks the word up.
    reg valid_1;
    reg [3:0] kind_1;
    reg [2:0] block_1;
    reg [2:0] context_1;
    wire take_1 = moving && word_valid;
    always @(posedge clk) begin
        if (advance) kind_1 <= kinds[word];
        if (advance) block_1 <= blocks[{context_1, word}];
        if (rst) valid_1 <= 1'd0;
        else valid_1 <= word_valid & moving | valid_1 & ~moving;
        if (rst) context_1 <= 3'd0;
        else if (take_1) context_1 <= contexts[{context_1, word}];
    end

    // Stage 2 checks it.
    reg fault_2;
    reg [1:0] checker_2;
    wire take_2 = moving && valid_1;
    always @(posedge clk) begin
        if (rst) {checker_2, fault_2} <= 3'd0;
        else {checker_2, fault_2} <= checks[{checker_2, kind_1}] & {3{take_2}}
            | {checker_2, fault_2} & ~{3{take_2}};
    end

    reg valid_2;
    reg [2:0] block_2;
    always @(posedge clk) begin
        if (advance) block_2 <= block_1;
        if (rst) valid_2 <= 1'd0;
        else valid_2 <= valid_1 & moving | valid_2 & ~moving;
    end

    // An output that is not taken moves to a skid register, and the pipeline then waits. So no
    // logic leads from m_ready to s_ready, or to the pipeline's enables.
    reg [3:0] skid;
    assign {m_error, m_data} = moving ? {valid_2 && fault_2, block_2} : skid;
    assign m_valid = !moving || valid_2;
    assign s_ready = moving && !rst;
    always @(posedge clk) begin
        if (advance) skid <= {valid_2 && fault_2, block_2};
        if (rst) {advance, waiting} <= 2'b10;
        else begin
            advance <= m_ready || advance && !valid_2;
            waiting <= !m_ready && (waiting || valid_2);
        end
    end
endmodule

/* verilator lint_on MULTITOP */
`default_nettype wire
