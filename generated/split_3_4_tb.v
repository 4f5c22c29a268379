/*
 * A testbench that checks split_3_4.v against answers from the code's Python module.
 *
 * Constraint:  every 4 bits hold 1 to 3 ones
 * Rate:        3/4 = 0.7500, scheme split
 * Fingerprint: 21d5e508486e59ab
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 4 --delta 1 --scheme split --rate 3/4 --name split_3_4
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     iverilog -o testbench split_3_4.v split_3_4_tb.v && vvp testbench
 *
 * It prints PASS, or else it prints FAIL and stops with $fatal.
 */

`default_nettype none

module split_3_4_tb;
    localparam WORDS = 103, LOOKAHEAD = 0;
    reg [2:0] blocks [0:102];
    initial begin
        blocks[  0] = 3'h7; blocks[  1] = 3'h6; blocks[  2] = 3'h7; blocks[  3] = 3'h2;
        blocks[  4] = 3'h1; blocks[  5] = 3'h1; blocks[  6] = 3'h5; blocks[  7] = 3'h4;
        blocks[  8] = 3'h3; blocks[  9] = 3'h3; blocks[ 10] = 3'h6; blocks[ 11] = 3'h6;
        blocks[ 12] = 3'h5; blocks[ 13] = 3'h2; blocks[ 14] = 3'h0; blocks[ 15] = 3'h0;
        blocks[ 16] = 3'h6; blocks[ 17] = 3'h7; blocks[ 18] = 3'h1; blocks[ 19] = 3'h6;
        blocks[ 20] = 3'h0; blocks[ 21] = 3'h3; blocks[ 22] = 3'h1; blocks[ 23] = 3'h3;
        blocks[ 24] = 3'h2; blocks[ 25] = 3'h0; blocks[ 26] = 3'h6; blocks[ 27] = 3'h7;
        blocks[ 28] = 3'h1; blocks[ 29] = 3'h3; blocks[ 30] = 3'h6; blocks[ 31] = 3'h3;
        blocks[ 32] = 3'h2; blocks[ 33] = 3'h2; blocks[ 34] = 3'h2; blocks[ 35] = 3'h6;
        blocks[ 36] = 3'h0; blocks[ 37] = 3'h1; blocks[ 38] = 3'h7; blocks[ 39] = 3'h6;
        blocks[ 40] = 3'h6; blocks[ 41] = 3'h1; blocks[ 42] = 3'h6; blocks[ 43] = 3'h1;
        blocks[ 44] = 3'h4; blocks[ 45] = 3'h7; blocks[ 46] = 3'h2; blocks[ 47] = 3'h2;
        blocks[ 48] = 3'h3; blocks[ 49] = 3'h3; blocks[ 50] = 3'h3; blocks[ 51] = 3'h4;
        blocks[ 52] = 3'h1; blocks[ 53] = 3'h1; blocks[ 54] = 3'h5; blocks[ 55] = 3'h7;
        blocks[ 56] = 3'h3; blocks[ 57] = 3'h6; blocks[ 58] = 3'h4; blocks[ 59] = 3'h7;
        blocks[ 60] = 3'h4; blocks[ 61] = 3'h6; blocks[ 62] = 3'h0; blocks[ 63] = 3'h0;
        blocks[ 64] = 3'h0; blocks[ 65] = 3'h1; blocks[ 66] = 3'h0; blocks[ 67] = 3'h1;
        blocks[ 68] = 3'h0; blocks[ 69] = 3'h2; blocks[ 70] = 3'h1; blocks[ 71] = 3'h2;
        blocks[ 72] = 3'h0; blocks[ 73] = 3'h1; blocks[ 74] = 3'h3; blocks[ 75] = 3'h2;
        blocks[ 76] = 3'h3; blocks[ 77] = 3'h4; blocks[ 78] = 3'h5; blocks[ 79] = 3'h4;
        blocks[ 80] = 3'h5; blocks[ 81] = 3'h6; blocks[ 82] = 3'h7; blocks[ 83] = 3'h6;
        blocks[ 84] = 3'h7; blocks[ 85] = 3'h2; blocks[ 86] = 3'h3; blocks[ 87] = 3'h3;
        blocks[ 88] = 3'h2; blocks[ 89] = 3'h4; blocks[ 90] = 3'h2; blocks[ 91] = 3'h5;
        blocks[ 92] = 3'h1; blocks[ 93] = 3'h6; blocks[ 94] = 3'h2; blocks[ 95] = 3'h7;
        blocks[ 96] = 3'h2; blocks[ 97] = 3'h4; blocks[ 98] = 3'h2; blocks[ 99] = 3'h5;
        blocks[100] = 3'h3; blocks[101] = 3'h6; blocks[102] = 3'h7;
    end
    reg [3:0] words [0:102];
    initial begin
        words[  0] = 4'ha; words[  1] = 4'ha; words[  2] = 4'hb; words[  3] = 4'h3;
        words[  4] = 4'h2; words[  5] = 4'h3; words[  6] = 4'h6; words[  7] = 4'h6;
        words[  8] = 4'h5; words[  9] = 4'h4; words[ 10] = 4'hc; words[ 11] = 4'hc;
        words[ 12] = 4'hb; words[ 13] = 4'h3; words[ 14] = 4'h1; words[ 15] = 4'h1;
        words[ 16] = 4'h9; words[ 17] = 4'ha; words[ 18] = 4'h3; words[ 19] = 4'h9;
        words[ 20] = 4'h1; words[ 21] = 4'h4; words[ 22] = 4'h5; words[ 23] = 4'h4;
        words[ 24] = 4'h6; words[ 25] = 4'h2; words[ 26] = 4'ha; words[ 27] = 4'hb;
        words[ 28] = 4'h2; words[ 29] = 4'h5; words[ 30] = 4'h9; words[ 31] = 4'h4;
        words[ 32] = 4'h6; words[ 33] = 4'h4; words[ 34] = 4'h6; words[ 35] = 4'ha;
        words[ 36] = 4'h2; words[ 37] = 4'h3; words[ 38] = 4'ha; words[ 39] = 4'ha;
        words[ 40] = 4'ha; words[ 41] = 4'h3; words[ 42] = 4'h9; words[ 43] = 4'h2;
        words[ 44] = 4'h6; words[ 45] = 4'hb; words[ 46] = 4'h3; words[ 47] = 4'h3;
        words[ 48] = 4'h4; words[ 49] = 4'h9; words[ 50] = 4'h4; words[ 51] = 4'ha;
        words[ 52] = 4'h3; words[ 53] = 4'h2; words[ 54] = 4'h9; words[ 55] = 4'ha;
        words[ 56] = 4'h5; words[ 57] = 4'h9; words[ 58] = 4'h5; words[ 59] = 4'ha;
        words[ 60] = 4'h6; words[ 61] = 4'ha; words[ 62] = 4'h2; words[ 63] = 4'h2;
        words[ 64] = 4'h2; words[ 65] = 4'h3; words[ 66] = 4'h1; words[ 67] = 4'h2;
        words[ 68] = 4'h2; words[ 69] = 4'h4; words[ 70] = 4'h5; words[ 71] = 4'h3;
        words[ 72] = 4'h1; words[ 73] = 4'h2; words[ 74] = 4'h5; words[ 75] = 4'h3;
        words[ 76] = 4'h4; words[ 77] = 4'ha; words[ 78] = 4'h9; words[ 79] = 4'h5;
        words[ 80] = 4'h6; words[ 81] = 4'ha; words[ 82] = 4'hb; words[ 83] = 4'h9;
        words[ 84] = 4'ha; words[ 85] = 4'h4; words[ 86] = 4'h9; words[ 87] = 4'h4;
        words[ 88] = 4'h6; words[ 89] = 4'h6; words[ 90] = 4'h4; words[ 91] = 4'hb;
        words[ 92] = 4'h2; words[ 93] = 4'ha; words[ 94] = 4'h4; words[ 95] = 4'hd;
        words[ 96] = 4'h3; words[ 97] = 4'h5; words[ 98] = 4'h3; words[ 99] = 4'h6;
        words[100] = 4'h5; words[101] = 4'h9; words[102] = 4'ha;
    end

    reg clk = 1'b0, rst = 1'b1;
    always #5 clk = !clk;

    // This register decides where the testbench makes a port wait.
    reg [15:0] random = 16'hace1;
    always @(posedge clk) random <= {random[14:0], ^(random & 16'hb400)};

    task check(input holds, input [8 * 40:1] claim);
        if (holds !== 1'b1) begin
            $display("FAIL at time %0d: expected that %0s", $time, claim);
            $fatal(1);
        end
    endtask

    integer blocks_in, words_out, words_in, blocks_out;
    reg block_valid, word_valid, damaging = 1'b0, flagged = 1'b0;
    wire block_ready, word_ready, coded_valid, decoded_valid, decoded_error;
    wire [3:0] coded;
    wire [2:0] decoded;
    wire [3:0] damage = damaging && words_in == 0 ? 4'h1 : 4'h0;

    split_3_4_encoder encoder (
        .clk(clk), .rst(rst),
        .s_data(blocks[blocks_in]), .s_valid(block_valid), .s_ready(block_ready),
        .m_data(coded), .m_valid(coded_valid), .m_ready(random[0])
    );
    split_3_4_decoder decoder (
        .clk(clk), .rst(rst),
        .s_data(words[words_in] ^ damage), .s_valid(word_valid), .s_ready(word_ready),
        .m_data(decoded), .m_error(decoded_error), .m_valid(decoded_valid), .m_ready(random[3])
    );

    always @(posedge clk) begin
        if (rst) begin
            {blocks_in, words_out, words_in, blocks_out} <= 0;
            {block_valid, word_valid} <= 0;
        end else begin
            if (!block_valid || block_ready) begin
                blocks_in <= blocks_in + block_valid;
                block_valid <= blocks_in + block_valid < WORDS && |random[7:6];
            end
            if (!word_valid || word_ready) begin
                words_in <= words_in + word_valid;
                word_valid <= words_in + word_valid < WORDS && |random[11:10];
            end
            if (coded_valid && random[0]) begin
                check(coded == words[words_out], "the encoder gives the known word");
                words_out <= words_out + 1;
            end
            if (decoded_valid && random[3]) begin
                if (damaging) flagged <= flagged || decoded_error;
                else begin
                    check(decoded == blocks[blocks_out], "the decoder gives the known block");
                    check(!decoded_error, "m_error stays low");
                end
                blocks_out <= blocks_out + 1;
            end
        end
    end

    localparam CLOCKS_A_WORD = 5;
    initial begin
        // The first run has one wrong word, and a reset cuts it short.
        @(negedge clk) {rst, damaging} = 2'b01;
        repeat (64 * CLOCKS_A_WORD) @(negedge clk);
        check(flagged, "m_error rises for a damaged word");
        rst = 1'b1;
        @(negedge clk) {rst, damaging} = 2'b00;
        repeat (WORDS * CLOCKS_A_WORD + 100) @(negedge clk);
        check(words_out == WORDS, "the encoder gives every word");
        check(blocks_out == WORDS - LOOKAHEAD, "the decoder gives every block");
        $display("PASS");
        $finish;
    end
endmodule

`default_nettype wire
