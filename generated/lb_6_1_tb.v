/*
 * A testbench that checks lb_6_1.v against answers from the code's Python module.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     iverilog -o testbench lb_6_1.v lb_6_1_tb.v && vvp testbench
 *
 * It prints PASS, or else it prints FAIL and stops with $fatal.
 */

`default_nettype none

module lb_6_1_tb;
    localparam WORDS = 158, LOOKAHEAD = 1;
    reg [20:0] blocks [0:157];
    initial begin
        blocks[  0] = 21'h1f744d; blocks[  1] = 21'h11bdaa;
        blocks[  2] = 21'h006e70; blocks[  3] = 21'h0cb437;
        blocks[  4] = 21'h05e692; blocks[  5] = 21'h181fb1;
        blocks[  6] = 21'h18ce93; blocks[  7] = 21'h0dc26f;
        blocks[  8] = 21'h0f4f30; blocks[  9] = 21'h019e9f;
        blocks[ 10] = 21'h16b052; blocks[ 11] = 21'h1d14a8;
        blocks[ 12] = 21'h0833fd; blocks[ 13] = 21'h17b8f3;
        blocks[ 14] = 21'h18161d; blocks[ 15] = 21'h09d10e;
        blocks[ 16] = 21'h08bc54; blocks[ 17] = 21'h06c84b;
        blocks[ 18] = 21'h1bca3e; blocks[ 19] = 21'h02b8d7;
        blocks[ 20] = 21'h0a1d29; blocks[ 21] = 21'h05eca8;
        blocks[ 22] = 21'h08a7a7; blocks[ 23] = 21'h127a07;
        blocks[ 24] = 21'h1df1a7; blocks[ 25] = 21'h03bbde;
        blocks[ 26] = 21'h15d228; blocks[ 27] = 21'h0bc369;
        blocks[ 28] = 21'h1e73d5; blocks[ 29] = 21'h0193af;
        blocks[ 30] = 21'h02acc4; blocks[ 31] = 21'h1c45cd;
        blocks[ 32] = 21'h16c77e; blocks[ 33] = 21'h119961;
        blocks[ 34] = 21'h0c0bcb; blocks[ 35] = 21'h1c289b;
        blocks[ 36] = 21'h0ebbe6; blocks[ 37] = 21'h125873;
        blocks[ 38] = 21'h1fbc53; blocks[ 39] = 21'h096be3;
        blocks[ 40] = 21'h1c909d; blocks[ 41] = 21'h087920;
        blocks[ 42] = 21'h133f4e; blocks[ 43] = 21'h05b741;
        blocks[ 44] = 21'h151861; blocks[ 45] = 21'h0546b2;
        blocks[ 46] = 21'h0a076c; blocks[ 47] = 21'h10ab15;
        blocks[ 48] = 21'h0d7136; blocks[ 49] = 21'h02646d;
        blocks[ 50] = 21'h05e010; blocks[ 51] = 21'h0598ae;
        blocks[ 52] = 21'h09b465; blocks[ 53] = 21'h147557;
        blocks[ 54] = 21'h129477; blocks[ 55] = 21'h0bf954;
        blocks[ 56] = 21'h0d12cf; blocks[ 57] = 21'h08f772;
        blocks[ 58] = 21'h171df0; blocks[ 59] = 21'h11e0c6;
        blocks[ 60] = 21'h0b2526; blocks[ 61] = 21'h163e29;
        blocks[ 62] = 21'h0e37eb; blocks[ 63] = 21'h12a401;
        blocks[ 64] = 21'h0de62a; blocks[ 65] = 21'h07ed5a;
        blocks[ 66] = 21'h046863; blocks[ 67] = 21'h083bfb;
        blocks[ 68] = 21'h0e6ff3; blocks[ 69] = 21'h0ccf06;
        blocks[ 70] = 21'h1f5867; blocks[ 71] = 21'h04be42;
        blocks[ 72] = 21'h019852; blocks[ 73] = 21'h167f80;
        blocks[ 74] = 21'h0c9a22; blocks[ 75] = 21'h1611c0;
        blocks[ 76] = 21'h1a4177; blocks[ 77] = 21'h15fe04;
        blocks[ 78] = 21'h1f197c; blocks[ 79] = 21'h1cdadf;
        blocks[ 80] = 21'h0dc56e; blocks[ 81] = 21'h07a7d5;
        blocks[ 82] = 21'h18cc55; blocks[ 83] = 21'h1d3b4b;
        blocks[ 84] = 21'h09ad3f; blocks[ 85] = 21'h0f8f95;
        blocks[ 86] = 21'h192162; blocks[ 87] = 21'h0f7eac;
        blocks[ 88] = 21'h019b55; blocks[ 89] = 21'h1f67d6;
        blocks[ 90] = 21'h0a047f; blocks[ 91] = 21'h153470;
        blocks[ 92] = 21'h1e3a89; blocks[ 93] = 21'h0b1c5d;
        blocks[ 94] = 21'h064d26; blocks[ 95] = 21'h058a03;
        blocks[ 96] = 21'h073fad; blocks[ 97] = 21'h0903f8;
        blocks[ 98] = 21'h0ddead; blocks[ 99] = 21'h064e01;
        blocks[100] = 21'h090652; blocks[101] = 21'h18cd99;
        blocks[102] = 21'h08c8d9; blocks[103] = 21'h007082;
        blocks[104] = 21'h0dc396; blocks[105] = 21'h007044;
        blocks[106] = 21'h026ee7; blocks[107] = 21'h19054e;
        blocks[108] = 21'h1aad66; blocks[109] = 21'h176226;
        blocks[110] = 21'h0f28ec; blocks[111] = 21'h00cba6;
        blocks[112] = 21'h094b3a; blocks[113] = 21'h1474b2;
        blocks[114] = 21'h00d244; blocks[115] = 21'h014deb;
        blocks[116] = 21'h0b4411; blocks[117] = 21'h10395f;
        blocks[118] = 21'h0ecf21; blocks[119] = 21'h14d1b7;
        blocks[120] = 21'h1f8daf; blocks[121] = 21'h076883;
        blocks[122] = 21'h1a2a60; blocks[123] = 21'h1c3880;
        blocks[124] = 21'h11c720; blocks[125] = 21'h1c41b0;
        blocks[126] = 21'h0384b0; blocks[127] = 21'h062b77;
        blocks[128] = 21'h1810a4; blocks[129] = 21'h167ed3;
        blocks[130] = 21'h0ee74e; blocks[131] = 21'h008b89;
        blocks[132] = 21'h14a325; blocks[133] = 21'h030546;
        blocks[134] = 21'h1531dd; blocks[135] = 21'h11e184;
        blocks[136] = 21'h0741fe; blocks[137] = 21'h0a8307;
        blocks[138] = 21'h1c6905; blocks[139] = 21'h06c743;
        blocks[140] = 21'h183aa7; blocks[141] = 21'h1632b1;
        blocks[142] = 21'h14e5d3; blocks[143] = 21'h1f03b4;
        blocks[144] = 21'h1979a6; blocks[145] = 21'h171335;
        blocks[146] = 21'h1878bb; blocks[147] = 21'h12a08c;
        blocks[148] = 21'h0660b4; blocks[149] = 21'h012c92;
        blocks[150] = 21'h187af6; blocks[151] = 21'h19e81b;
        blocks[152] = 21'h099ab7; blocks[153] = 21'h0f0fbd;
        blocks[154] = 21'h1a9b60; blocks[155] = 21'h0d9872;
        blocks[156] = 21'h1d6b12; blocks[157] = 21'h000000;
    end
    reg [24:0] words [0:157];
    initial begin
        words[  0] = 25'h030cba9; words[  1] = 25'h071e4f2;
        words[  2] = 25'h115d6d8; words[  3] = 25'h0e4ba4a;
        words[  4] = 25'h0d369cc; words[  5] = 25'h14c9a94;
        words[  6] = 25'h1329cd2; words[  7] = 25'h17456b6;
        words[  8] = 25'h119aa67; words[  9] = 25'h06986ce;
        words[ 10] = 25'h0d36747; words[ 11] = 25'h0ae619e;
        words[ 12] = 25'h0c6ae29; words[ 13] = 25'h1a92e69;
        words[ 14] = 25'h095a4da; words[ 15] = 25'h0c31d6c;
        words[ 16] = 25'h06b1954; words[ 17] = 25'h14d98c9;
        words[ 18] = 25'h0b28ab3; words[ 19] = 25'h0b1754b;
        words[ 20] = 25'h0d3ca66; words[ 21] = 25'h1a74971;
        words[ 22] = 25'h0b14e5b; words[ 23] = 25'h078ce55;
        words[ 24] = 25'h0c69d2c; words[ 25] = 25'h0738d4a;
        words[ 26] = 25'h1a75d27; words[ 27] = 25'h034a8c3;
        words[ 28] = 25'h14a6a92; words[ 29] = 25'h193ae59;
        words[ 30] = 25'h064d9c5; words[ 31] = 25'h05458cd;
        words[ 32] = 25'h0ea8cd6; words[ 33] = 25'h16399a9;
        words[ 34] = 25'h1453cb3; words[ 35] = 25'h0b6a79b;
        words[ 36] = 25'h0d51671; words[ 37] = 25'h16ceac6;
        words[ 38] = 25'h0e2cd4d; words[ 39] = 25'h04e4986;
        words[ 40] = 25'h14ada3a; words[ 41] = 25'h052d965;
        words[ 42] = 25'h11cd2cd; words[ 43] = 25'h0299ac6;
        words[ 44] = 25'h0757252; words[ 45] = 25'h0ad249a;
        words[ 46] = 25'h0975c35; words[ 47] = 25'h114d594;
        words[ 48] = 25'h1aa5363; words[ 49] = 25'h08baca6;
        words[ 50] = 25'h18b24aa; words[ 51] = 25'h0526ca3;
        words[ 52] = 25'h134a56d; words[ 53] = 25'h065364a;
        words[ 54] = 25'h14c9931; words[ 55] = 25'h18ca79a;
        words[ 56] = 25'h13aae8d; words[ 57] = 25'h0629494;
        words[ 58] = 25'h0b8aa66; words[ 59] = 25'h0d2a596;
        words[ 60] = 25'h0d8a63a; words[ 61] = 25'h12c6939;
        words[ 62] = 25'h0938c62; words[ 63] = 25'h13565c6;
        words[ 64] = 25'h06a758d; words[ 65] = 25'h11a4aae;
        words[ 66] = 25'h0c61a53; words[ 67] = 25'h0339393;
        words[ 68] = 25'h135658c; words[ 69] = 25'h131b2d5;
        words[ 70] = 25'h10c6b39; words[ 71] = 25'h0a49ccd;
        words[ 72] = 25'h09b618a; words[ 73] = 25'h0eba71d;
        words[ 74] = 25'h0cac755; words[ 75] = 25'h18f3a3c;
        words[ 76] = 25'h14ce4e5; words[ 77] = 25'h1aba929;
        words[ 78] = 25'h1ce1955; words[ 79] = 25'h036ce93;
        words[ 80] = 25'h145b1b0; words[ 81] = 25'h1934656;
        words[ 82] = 25'h0aa746b; words[ 83] = 25'h0d15655;
        words[ 84] = 25'h16b6745; words[ 85] = 25'h09728d2;
        words[ 86] = 25'h097293a; words[ 87] = 25'h0924d2b;
        words[ 88] = 25'h029ad71; words[ 89] = 25'h0e4b492;
        words[ 90] = 25'h1462998; words[ 91] = 25'h0d1e78e;
        words[ 92] = 25'h05b1731; words[ 93] = 25'h12e968b;
        words[ 94] = 25'h04e799b; words[ 95] = 25'h06a5714;
        words[ 96] = 25'h0e9d2cc; words[ 97] = 25'h0a65295;
        words[ 98] = 25'h06358d9; words[ 99] = 25'h13c394c;
        words[100] = 25'h0b635ca; words[101] = 25'h0565253;
        words[102] = 25'h0cae563; words[103] = 25'h13a55cd;
        words[104] = 25'h03ca68d; words[105] = 25'h14da73a;
        words[106] = 25'h1a339ab; words[107] = 25'h0936673;
        words[108] = 25'h1598ce6; words[109] = 25'h18f0ce3;
        words[110] = 25'h192554b; words[111] = 25'h1535ae7;
        words[112] = 25'h02b2c9e; words[113] = 25'h0b258e8;
        words[114] = 25'h1452d92; words[115] = 25'h154cc94;
        words[116] = 25'h0a52729; words[117] = 25'h06758f1;
        words[118] = 25'h131628e; words[119] = 25'h0e74c71;
        words[120] = 25'h1879a71; words[121] = 25'h0d1cb4b;
        words[122] = 25'h15252b2; words[123] = 25'h14ad5a6;
        words[124] = 25'h0639693; words[125] = 25'h12931a5;
        words[126] = 25'h0d8eb55; words[127] = 25'h029aa53;
        words[128] = 25'h193ce63; words[129] = 25'h0667353;
        words[130] = 25'h0a3a9d4; words[131] = 25'h0dac534;
        words[132] = 25'h159cccb; words[133] = 25'h1157397;
        words[134] = 25'h0a56b2d; words[135] = 25'h129d1ab;
        words[136] = 25'h06a9b51; words[137] = 25'h1271e1c;
        words[138] = 25'h1953acf; words[139] = 25'h04e96c9;
        words[140] = 25'h061d4d1; words[141] = 25'h0a3ab93;
        words[142] = 25'h0a563ad; words[143] = 25'h09ae8b8;
        words[144] = 25'h0ca5d2d; words[145] = 25'h0e30e5b;
        words[146] = 25'h0d6c5ca; words[147] = 25'h1679ab3;
        words[148] = 25'h196ca2d; words[149] = 25'h161e56c;
        words[150] = 25'h0a2a718; words[151] = 25'h0d30cc7;
        words[152] = 25'h08d6364; words[153] = 25'h158e75c;
        words[154] = 25'h1aea94c; words[155] = 25'h1924cb2;
        words[156] = 25'h11ce745; words[157] = 25'h08a8c5a;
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
    wire [24:0] coded;
    wire [20:0] decoded;
    wire [24:0] damage = damaging && words_in == 0 ? 25'h0000001 : 25'h0000000;

    lb_6_1_encoder encoder (
        .clk(clk), .rst(rst),
        .s_data(blocks[blocks_in]), .s_valid(block_valid), .s_ready(block_ready),
        .m_data(coded), .m_valid(coded_valid), .m_ready(random[0])
    );
    lb_6_1_decoder decoder (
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

    localparam CLOCKS_A_WORD = 30;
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
