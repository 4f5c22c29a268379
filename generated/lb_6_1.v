/*
 * The code lb_6_1 in Verilog-2005: an encoder and a decoder of blocks.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 * All ports belong to clk. rst is synchronous and active high, and one clock of it is enough. A
 * transfer happens on a rising clk with valid and ready both high.
 *
 * Module lb_6_1_encoder
 *   s_data, s_valid, s_ready   in:  a block of 21 data bits
 *   m_data, m_valid, m_ready   out: its word of 25 coded bits
 *
 * Module lb_6_1_decoder
 *   s_data, s_valid, s_ready   in:  a word
 *   m_data, m_valid, m_ready   out: a block
 *   m_error                    out: with m_data, high if the block's word or look-ahead is damaged
 *
 * Bit order: the highest bit of a block or a word comes first. The words are those of
 * encode_bits() in the Python module. A stream begins at reset, and the decoder must be given
 * whole words. Send the bits with nothing between the words.
 *
 * Latency: each module takes a block every 26 clocks. A word can be taken 26 clocks after its
 * block. The decoder looks 1 word ahead, and a block can be taken 29 clocks after the last word
 * that it needs. So follow the last block of data with 1 block of zeros.
 */

`default_nettype none
// Each direction is a top module of its own.
/* verilator lint_off MULTITOP */

module lb_6_1_encoder (
    input wire clk,
    input wire rst,
    input wire [20:0] s_data,
    input wire s_valid,
    output wire s_ready,
    output reg [24:0] m_data,
    output reg m_valid,
    input wire m_ready
);
    // One clock loads a block, and each of the next 25 finds a bit of its word.
    reg walking;
    assign s_ready = !walking && !rst;
    wire [20:0] block = s_data;
    wire load = !walking && s_valid;
    wire step = walking && !m_valid;
    wire restart = rst;
    wire clear = rst;

    // For each {index of a bit in the word, state}: the number of ranks that go on with a 0.
    reg [26:0] zero_counts [0:799];
    initial begin
        zero_counts[  0] = 27'h22c95f5; zero_counts[  1] = 27'h23df8c2;
        zero_counts[  2] = 27'h1f6edbc; zero_counts[  3] = 27'h1edf635;
        zero_counts[  4] = 27'h1c60ef0; zero_counts[  5] = 27'h1583350;
        zero_counts[  6] = 27'h1cbb76d; zero_counts[  7] = 27'h22c95f5;
        zero_counts[  8] = 27'h23df8c2; zero_counts[  9] = 27'h1f6edbc;
        zero_counts[ 10] = 27'h1407601; zero_counts[ 11] = 27'h136c105;
        zero_counts[ 12] = 27'h100ab74; zero_counts[ 13] = 27'h09cc64b;
        zero_counts[ 14] = 27'h118cbce; zero_counts[ 15] = 27'h1cbb76d;
        zero_counts[ 16] = 27'h22c95f5; zero_counts[ 17] = 27'h23df8c2;
        zero_counts[ 18] = 27'h1f6edbc; zero_counts[ 19] = 27'h0000000;
        zero_counts[ 20] = 27'h0000000; zero_counts[ 21] = 27'h0000000;
        zero_counts[ 22] = 27'h0000000; zero_counts[ 23] = 27'h0000000;
        zero_counts[ 24] = 27'h0000000; zero_counts[ 25] = 27'h0000000;
        zero_counts[ 26] = 27'h0000000; zero_counts[ 27] = 27'h0000000;
        zero_counts[ 28] = 27'h0000000; zero_counts[ 29] = 27'h0000000;
        zero_counts[ 30] = 27'h0000000; zero_counts[ 31] = 27'h0000000;
        zero_counts[ 32] = 27'h136c105; zero_counts[ 33] = 27'h1407601;
        zero_counts[ 34] = 27'h118cbce; zero_counts[ 35] = 27'h113ca27;
        zero_counts[ 36] = 27'h0fd82c1; zero_counts[ 37] = 27'h0c02cb7;
        zero_counts[ 38] = 27'h100ab74; zero_counts[ 39] = 27'h136c105;
        zero_counts[ 40] = 27'h1407601; zero_counts[ 41] = 27'h118cbce;
        zero_counts[ 42] = 27'h0b2eb9f; zero_counts[ 43] = 27'h0ad8034;
        zero_counts[ 44] = 27'h08f4deb; zero_counts[ 45] = 27'h05787dc;
        zero_counts[ 46] = 27'h09cc64b; zero_counts[ 47] = 27'h100ab74;
        zero_counts[ 48] = 27'h136c105; zero_counts[ 49] = 27'h1407601;
        zero_counts[ 50] = 27'h118cbce; zero_counts[ 51] = 27'h0000000;
        zero_counts[ 52] = 27'h0000000; zero_counts[ 53] = 27'h0000000;
        zero_counts[ 54] = 27'h0000000; zero_counts[ 55] = 27'h0000000;
        zero_counts[ 56] = 27'h0000000; zero_counts[ 57] = 27'h0000000;
        zero_counts[ 58] = 27'h0000000; zero_counts[ 59] = 27'h0000000;
        zero_counts[ 60] = 27'h0000000; zero_counts[ 61] = 27'h0000000;
        zero_counts[ 62] = 27'h0000000; zero_counts[ 63] = 27'h0000000;
        zero_counts[ 64] = 27'h0ad8034; zero_counts[ 65] = 27'h0b2eb9f;
        zero_counts[ 66] = 27'h09cc64b; zero_counts[ 67] = 27'h099faba;
        zero_counts[ 68] = 27'h08d8a62; zero_counts[ 69] = 27'h06b4b9a;
        zero_counts[ 70] = 27'h08f4deb; zero_counts[ 71] = 27'h0ad8034;
        zero_counts[ 72] = 27'h0b2eb9f; zero_counts[ 73] = 27'h09cc64b;
        zero_counts[ 74] = 27'h063e529; zero_counts[ 75] = 27'h060de88;
        zero_counts[ 76] = 27'h050028d; zero_counts[ 77] = 27'h030decc;
        zero_counts[ 78] = 27'h05787dc; zero_counts[ 79] = 27'h08f4deb;
        zero_counts[ 80] = 27'h0ad8034; zero_counts[ 81] = 27'h0b2eb9f;
        zero_counts[ 82] = 27'h09cc64b; zero_counts[ 83] = 27'h0000000;
        zero_counts[ 84] = 27'h0000000; zero_counts[ 85] = 27'h0000000;
        zero_counts[ 86] = 27'h0000000; zero_counts[ 87] = 27'h0000000;
        zero_counts[ 88] = 27'h0000000; zero_counts[ 89] = 27'h0000000;
        zero_counts[ 90] = 27'h0000000; zero_counts[ 91] = 27'h0000000;
        zero_counts[ 92] = 27'h0000000; zero_counts[ 93] = 27'h0000000;
        zero_counts[ 94] = 27'h0000000; zero_counts[ 95] = 27'h0000000;
        zero_counts[ 96] = 27'h060de88; zero_counts[ 97] = 27'h063e529;
        zero_counts[ 98] = 27'h05787dc; zero_counts[ 99] = 27'h055f858;
        zero_counts[100] = 27'h04f0676; zero_counts[101] = 27'h03be7c3;
        zero_counts[102] = 27'h050028d; zero_counts[103] = 27'h060de88;
        zero_counts[104] = 27'h063e529; zero_counts[105] = 27'h05787dc;
        zero_counts[106] = 27'h037c60f; zero_counts[107] = 27'h0361591;
        zero_counts[108] = 27'h02cabda; zero_counts[109] = 27'h01b490d;
        zero_counts[110] = 27'h030decc; zero_counts[111] = 27'h050028d;
        zero_counts[112] = 27'h060de88; zero_counts[113] = 27'h063e529;
        zero_counts[114] = 27'h05787dc; zero_counts[115] = 27'h0000000;
        zero_counts[116] = 27'h0000000; zero_counts[117] = 27'h0000000;
        zero_counts[118] = 27'h0000000; zero_counts[119] = 27'h0000000;
        zero_counts[120] = 27'h0000000; zero_counts[121] = 27'h0000000;
        zero_counts[122] = 27'h0000000; zero_counts[123] = 27'h0000000;
        zero_counts[124] = 27'h0000000; zero_counts[125] = 27'h0000000;
        zero_counts[126] = 27'h0000000; zero_counts[127] = 27'h0000000;
        zero_counts[128] = 27'h0361591; zero_counts[129] = 27'h037c60f;
        zero_counts[130] = 27'h030decc; zero_counts[131] = 27'h02fffbc;
        zero_counts[132] = 27'h02c1f1a; zero_counts[133] = 27'h021724b;
        zero_counts[134] = 27'h02cabda; zero_counts[135] = 27'h0361591;
        zero_counts[136] = 27'h037c60f; zero_counts[137] = 27'h030decc;
        zero_counts[138] = 27'h01f23c1; zero_counts[139] = 27'h01e3249;
        zero_counts[140] = 27'h018f0e5; zero_counts[141] = 27'h00f3be9;
        zero_counts[142] = 27'h01b490d; zero_counts[143] = 27'h02cabda;
        zero_counts[144] = 27'h0361591; zero_counts[145] = 27'h037c60f;
        zero_counts[146] = 27'h030decc; zero_counts[147] = 27'h0000000;
        zero_counts[148] = 27'h0000000; zero_counts[149] = 27'h0000000;
        zero_counts[150] = 27'h0000000; zero_counts[151] = 27'h0000000;
        zero_counts[152] = 27'h0000000; zero_counts[153] = 27'h0000000;
        zero_counts[154] = 27'h0000000; zero_counts[155] = 27'h0000000;
        zero_counts[156] = 27'h0000000; zero_counts[157] = 27'h0000000;
        zero_counts[158] = 27'h0000000; zero_counts[159] = 27'h0000000;
        zero_counts[160] = 27'h01e3249; zero_counts[161] = 27'h01f23c1;
        zero_counts[162] = 27'h01b490d; zero_counts[163] = 27'h01acc84;
        zero_counts[164] = 27'h018a24e; zero_counts[165] = 27'h012ac83;
        zero_counts[166] = 27'h018f0e5; zero_counts[167] = 27'h01e3249;
        zero_counts[168] = 27'h01f23c1; zero_counts[169] = 27'h01b490d;
        zero_counts[170] = 27'h01162cd; zero_counts[171] = 27'h010dbfb;
        zero_counts[172] = 27'h00decd1; zero_counts[173] = 27'h0088166;
        zero_counts[174] = 27'h00f3be9; zero_counts[175] = 27'h018f0e5;
        zero_counts[176] = 27'h01e3249; zero_counts[177] = 27'h01f23c1;
        zero_counts[178] = 27'h01b490d; zero_counts[179] = 27'h0000000;
        zero_counts[180] = 27'h0000000; zero_counts[181] = 27'h0000000;
        zero_counts[182] = 27'h0000000; zero_counts[183] = 27'h0000000;
        zero_counts[184] = 27'h0000000; zero_counts[185] = 27'h0000000;
        zero_counts[186] = 27'h0000000; zero_counts[187] = 27'h0000000;
        zero_counts[188] = 27'h0000000; zero_counts[189] = 27'h0000000;
        zero_counts[190] = 27'h0000000; zero_counts[191] = 27'h0000000;
        zero_counts[192] = 27'h010dbfb; zero_counts[193] = 27'h01162cd;
        zero_counts[194] = 27'h00f3be9; zero_counts[195] = 27'h00ef660;
        zero_counts[196] = 27'h00dc0f4; zero_counts[197] = 27'h00a6d12;
        zero_counts[198] = 27'h00decd1; zero_counts[199] = 27'h010dbfb;
        zero_counts[200] = 27'h01162cd; zero_counts[201] = 27'h00f3be9;
        zero_counts[202] = 27'h009b4fc; zero_counts[203] = 27'h00969b7;
        zero_counts[204] = 27'h007c653; zero_counts[205] = 27'h004bfb2;
        zero_counts[206] = 27'h0088166; zero_counts[207] = 27'h00decd1;
        zero_counts[208] = 27'h010dbfb; zero_counts[209] = 27'h01162cd;
        zero_counts[210] = 27'h00f3be9; zero_counts[211] = 27'h0000000;
        zero_counts[212] = 27'h0000000; zero_counts[213] = 27'h0000000;
        zero_counts[214] = 27'h0000000; zero_counts[215] = 27'h0000000;
        zero_counts[216] = 27'h0000000; zero_counts[217] = 27'h0000000;
        zero_counts[218] = 27'h0000000; zero_counts[219] = 27'h0000000;
        zero_counts[220] = 27'h0000000; zero_counts[221] = 27'h0000000;
        zero_counts[222] = 27'h0000000; zero_counts[223] = 27'h0000000;
        zero_counts[224] = 27'h00969b7; zero_counts[225] = 27'h009b4fc;
        zero_counts[226] = 27'h0088166; zero_counts[227] = 27'h0085a95;
        zero_counts[228] = 27'h007add1; zero_counts[229] = 27'h005d232;
        zero_counts[230] = 27'h007c653; zero_counts[231] = 27'h00969b7;
        zero_counts[232] = 27'h009b4fc; zero_counts[233] = 27'h0088166;
        zero_counts[234] = 27'h0056b6b; zero_counts[235] = 27'h0054164;
        zero_counts[236] = 27'h004573d; zero_counts[237] = 27'h002a6bf;
        zero_counts[238] = 27'h004bfb2; zero_counts[239] = 27'h007c653;
        zero_counts[240] = 27'h00969b7; zero_counts[241] = 27'h009b4fc;
        zero_counts[242] = 27'h0088166; zero_counts[243] = 27'h0000000;
        zero_counts[244] = 27'h0000000; zero_counts[245] = 27'h0000000;
        zero_counts[246] = 27'h0000000; zero_counts[247] = 27'h0000000;
        zero_counts[248] = 27'h0000000; zero_counts[249] = 27'h0000000;
        zero_counts[250] = 27'h0000000; zero_counts[251] = 27'h0000000;
        zero_counts[252] = 27'h0000000; zero_counts[253] = 27'h0000000;
        zero_counts[254] = 27'h0000000; zero_counts[255] = 27'h0000000;
        zero_counts[256] = 27'h0054164; zero_counts[257] = 27'h0056b6b;
        zero_counts[258] = 27'h004bfb2; zero_counts[259] = 27'h004aa05;
        zero_counts[260] = 27'h0044991; zero_counts[261] = 27'h0034002;
        zero_counts[262] = 27'h004573d; zero_counts[263] = 27'h0054164;
        zero_counts[264] = 27'h0056b6b; zero_counts[265] = 27'h004bfb2;
        zero_counts[266] = 27'h00306a1; zero_counts[267] = 27'h002ef2a;
        zero_counts[268] = 27'h0026c6d; zero_counts[269] = 27'h0017af5;
        zero_counts[270] = 27'h002a6bf; zero_counts[271] = 27'h004573d;
        zero_counts[272] = 27'h0054164; zero_counts[273] = 27'h0056b6b;
        zero_counts[274] = 27'h004bfb2; zero_counts[275] = 27'h0000000;
        zero_counts[276] = 27'h0000000; zero_counts[277] = 27'h0000000;
        zero_counts[278] = 27'h0000000; zero_counts[279] = 27'h0000000;
        zero_counts[280] = 27'h0000000; zero_counts[281] = 27'h0000000;
        zero_counts[282] = 27'h0000000; zero_counts[283] = 27'h0000000;
        zero_counts[284] = 27'h0000000; zero_counts[285] = 27'h0000000;
        zero_counts[286] = 27'h0000000; zero_counts[287] = 27'h0000000;
        zero_counts[288] = 27'h002ef2a; zero_counts[289] = 27'h00306a1;
        zero_counts[290] = 27'h002a6bf; zero_counts[291] = 27'h0029aa5;
        zero_counts[292] = 27'h00264ca; zero_counts[293] = 27'h001d088;
        zero_counts[294] = 27'h0026c6d; zero_counts[295] = 27'h002ef2a;
        zero_counts[296] = 27'h00306a1; zero_counts[297] = 27'h002a6bf;
        zero_counts[298] = 27'h001b07e; zero_counts[299] = 27'h001a364;
        zero_counts[300] = 27'h0015a67; zero_counts[301] = 27'h000d395;
        zero_counts[302] = 27'h0017af5; zero_counts[303] = 27'h0026c6d;
        zero_counts[304] = 27'h002ef2a; zero_counts[305] = 27'h00306a1;
        zero_counts[306] = 27'h002a6bf; zero_counts[307] = 27'h0000000;
        zero_counts[308] = 27'h0000000; zero_counts[309] = 27'h0000000;
        zero_counts[310] = 27'h0000000; zero_counts[311] = 27'h0000000;
        zero_counts[312] = 27'h0000000; zero_counts[313] = 27'h0000000;
        zero_counts[314] = 27'h0000000; zero_counts[315] = 27'h0000000;
        zero_counts[316] = 27'h0000000; zero_counts[317] = 27'h0000000;
        zero_counts[318] = 27'h0000000; zero_counts[319] = 27'h0000000;
        zero_counts[320] = 27'h001a364; zero_counts[321] = 27'h001b07e;
        zero_counts[322] = 27'h0017af5; zero_counts[323] = 27'h0017435;
        zero_counts[324] = 27'h0015623; zero_counts[325] = 27'h001035b;
        zero_counts[326] = 27'h0015a67; zero_counts[327] = 27'h001a364;
        zero_counts[328] = 27'h001b07e; zero_counts[329] = 27'h0017af5;
        zero_counts[330] = 27'h000f178; zero_counts[331] = 27'h000ea27;
        zero_counts[332] = 27'h000c166; zero_counts[333] = 27'h0007621;
        zero_counts[334] = 27'h000d395; zero_counts[335] = 27'h0015a67;
        zero_counts[336] = 27'h001a364; zero_counts[337] = 27'h001b07e;
        zero_counts[338] = 27'h0017af5; zero_counts[339] = 27'h0000000;
        zero_counts[340] = 27'h0000000; zero_counts[341] = 27'h0000000;
        zero_counts[342] = 27'h0000000; zero_counts[343] = 27'h0000000;
        zero_counts[344] = 27'h0000000; zero_counts[345] = 27'h0000000;
        zero_counts[346] = 27'h0000000; zero_counts[347] = 27'h0000000;
        zero_counts[348] = 27'h0000000; zero_counts[349] = 27'h0000000;
        zero_counts[350] = 27'h0000000; zero_counts[351] = 27'h0000000;
        zero_counts[352] = 27'h000ea27; zero_counts[353] = 27'h000f178;
        zero_counts[354] = 27'h000d395; zero_counts[355] = 27'h000cfcf;
        zero_counts[356] = 27'h000bf06; zero_counts[357] = 27'h00090ce;
        zero_counts[358] = 27'h000c166; zero_counts[359] = 27'h000ea27;
        zero_counts[360] = 27'h000f178; zero_counts[361] = 27'h000d395;
        zero_counts[362] = 27'h00086d2; zero_counts[363] = 27'h00082bd;
        zero_counts[364] = 27'h0006bfc; zero_counts[365] = 27'h00041f5;
        zero_counts[366] = 27'h0007621; zero_counts[367] = 27'h000c166;
        zero_counts[368] = 27'h000ea27; zero_counts[369] = 27'h000f178;
        zero_counts[370] = 27'h000d395; zero_counts[371] = 27'h0000000;
        zero_counts[372] = 27'h0000000; zero_counts[373] = 27'h0000000;
        zero_counts[374] = 27'h0000000; zero_counts[375] = 27'h0000000;
        zero_counts[376] = 27'h0000000; zero_counts[377] = 27'h0000000;
        zero_counts[378] = 27'h0000000; zero_counts[379] = 27'h0000000;
        zero_counts[380] = 27'h0000000; zero_counts[381] = 27'h0000000;
        zero_counts[382] = 27'h0000000; zero_counts[383] = 27'h0000000;
        zero_counts[384] = 27'h00082bd; zero_counts[385] = 27'h00086d2;
        zero_counts[386] = 27'h0007621; zero_counts[387] = 27'h0007406;
        zero_counts[388] = 27'h0006aa6; zero_counts[389] = 27'h00050d8;
        zero_counts[390] = 27'h0006bfc; zero_counts[391] = 27'h00082bd;
        zero_counts[392] = 27'h00086d2; zero_counts[393] = 27'h0007621;
        zero_counts[394] = 27'h0004b45; zero_counts[395] = 27'h00048fd;
        zero_counts[396] = 27'h0003c49; zero_counts[397] = 27'h00024d2;
        zero_counts[398] = 27'h00041f5; zero_counts[399] = 27'h0006bfc;
        zero_counts[400] = 27'h00082bd; zero_counts[401] = 27'h00086d2;
        zero_counts[402] = 27'h0007621; zero_counts[403] = 27'h0000000;
        zero_counts[404] = 27'h0000000; zero_counts[405] = 27'h0000000;
        zero_counts[406] = 27'h0000000; zero_counts[407] = 27'h0000000;
        zero_counts[408] = 27'h0000000; zero_counts[409] = 27'h0000000;
        zero_counts[410] = 27'h0000000; zero_counts[411] = 27'h0000000;
        zero_counts[412] = 27'h0000000; zero_counts[413] = 27'h0000000;
        zero_counts[414] = 27'h0000000; zero_counts[415] = 27'h0000000;
        zero_counts[416] = 27'h00048fd; zero_counts[417] = 27'h0004b45;
        zero_counts[418] = 27'h00041f5; zero_counts[419] = 27'h00040c8;
        zero_counts[420] = 27'h0003b8d; zero_counts[421] = 27'h0002d24;
        zero_counts[422] = 27'h0003c49; zero_counts[423] = 27'h00048fd;
        zero_counts[424] = 27'h0004b45; zero_counts[425] = 27'h00041f5;
        zero_counts[426] = 27'h0002a07; zero_counts[427] = 27'h00028c1;
        zero_counts[428] = 27'h00021a9; zero_counts[429] = 27'h000148f;
        zero_counts[430] = 27'h00024d2; zero_counts[431] = 27'h0003c49;
        zero_counts[432] = 27'h00048fd; zero_counts[433] = 27'h0004b45;
        zero_counts[434] = 27'h00041f5; zero_counts[435] = 27'h0000000;
        zero_counts[436] = 27'h0000000; zero_counts[437] = 27'h0000000;
        zero_counts[438] = 27'h0000000; zero_counts[439] = 27'h0000000;
        zero_counts[440] = 27'h0000000; zero_counts[441] = 27'h0000000;
        zero_counts[442] = 27'h0000000; zero_counts[443] = 27'h0000000;
        zero_counts[444] = 27'h0000000; zero_counts[445] = 27'h0000000;
        zero_counts[446] = 27'h0000000; zero_counts[447] = 27'h0000000;
        zero_counts[448] = 27'h00028c1; zero_counts[449] = 27'h0002a07;
        zero_counts[450] = 27'h00024d2; zero_counts[451] = 27'h000242b;
        zero_counts[452] = 27'h000213e; zero_counts[453] = 27'h0001934;
        zero_counts[454] = 27'h00021a9; zero_counts[455] = 27'h00028c1;
        zero_counts[456] = 27'h0002a07; zero_counts[457] = 27'h00024d2;
        zero_counts[458] = 27'h0001777; zero_counts[459] = 27'h00016c1;
        zero_counts[460] = 27'h00012cc; zero_counts[461] = 27'h0000b7b;
        zero_counts[462] = 27'h000148f; zero_counts[463] = 27'h00021a9;
        zero_counts[464] = 27'h00028c1; zero_counts[465] = 27'h0002a07;
        zero_counts[466] = 27'h00024d2; zero_counts[467] = 27'h0000000;
        zero_counts[468] = 27'h0000000; zero_counts[469] = 27'h0000000;
        zero_counts[470] = 27'h0000000; zero_counts[471] = 27'h0000000;
        zero_counts[472] = 27'h0000000; zero_counts[473] = 27'h0000000;
        zero_counts[474] = 27'h0000000; zero_counts[475] = 27'h0000000;
        zero_counts[476] = 27'h0000000; zero_counts[477] = 27'h0000000;
        zero_counts[478] = 27'h0000000; zero_counts[479] = 27'h0000000;
        zero_counts[480] = 27'h00016c1; zero_counts[481] = 27'h0001777;
        zero_counts[482] = 27'h000148f; zero_counts[483] = 27'h0001432;
        zero_counts[484] = 27'h0001290; zero_counts[485] = 27'h0000e11;
        zero_counts[486] = 27'h00012cc; zero_counts[487] = 27'h00016c1;
        zero_counts[488] = 27'h0001777; zero_counts[489] = 27'h000148f;
        zero_counts[490] = 27'h0000d1a; zero_counts[491] = 27'h0000cb4;
        zero_counts[492] = 27'h0000a7d; zero_counts[493] = 27'h0000668;
        zero_counts[494] = 27'h0000b7b; zero_counts[495] = 27'h00012cc;
        zero_counts[496] = 27'h00016c1; zero_counts[497] = 27'h0001777;
        zero_counts[498] = 27'h000148f; zero_counts[499] = 27'h0000000;
        zero_counts[500] = 27'h0000000; zero_counts[501] = 27'h0000000;
        zero_counts[502] = 27'h0000000; zero_counts[503] = 27'h0000000;
        zero_counts[504] = 27'h0000000; zero_counts[505] = 27'h0000000;
        zero_counts[506] = 27'h0000000; zero_counts[507] = 27'h0000000;
        zero_counts[508] = 27'h0000000; zero_counts[509] = 27'h0000000;
        zero_counts[510] = 27'h0000000; zero_counts[511] = 27'h0000000;
        zero_counts[512] = 27'h0000cb4; zero_counts[513] = 27'h0000d1a;
        zero_counts[514] = 27'h0000b7b; zero_counts[515] = 27'h0000b46;
        zero_counts[516] = 27'h0000a5d; zero_counts[517] = 27'h00007db;
        zero_counts[518] = 27'h0000a7d; zero_counts[519] = 27'h0000cb4;
        zero_counts[520] = 27'h0000d1a; zero_counts[521] = 27'h0000b7b;
        zero_counts[522] = 27'h0000751; zero_counts[523] = 27'h0000718;
        zero_counts[524] = 27'h00005dc; zero_counts[525] = 27'h0000394;
        zero_counts[526] = 27'h0000668; zero_counts[527] = 27'h0000a7d;
        zero_counts[528] = 27'h0000cb4; zero_counts[529] = 27'h0000d1a;
        zero_counts[530] = 27'h0000b7b; zero_counts[531] = 27'h0000000;
        zero_counts[532] = 27'h0000000; zero_counts[533] = 27'h0000000;
        zero_counts[534] = 27'h0000000; zero_counts[535] = 27'h0000000;
        zero_counts[536] = 27'h0000000; zero_counts[537] = 27'h0000000;
        zero_counts[538] = 27'h0000000; zero_counts[539] = 27'h0000000;
        zero_counts[540] = 27'h0000000; zero_counts[541] = 27'h0000000;
        zero_counts[542] = 27'h0000000; zero_counts[543] = 27'h0000000;
        zero_counts[544] = 27'h0000718; zero_counts[545] = 27'h0000751;
        zero_counts[546] = 27'h0000668; zero_counts[547] = 27'h000064c;
        zero_counts[548] = 27'h00005c9; zero_counts[549] = 27'h0000463;
        zero_counts[550] = 27'h00005dc; zero_counts[551] = 27'h0000718;
        zero_counts[552] = 27'h0000751; zero_counts[553] = 27'h0000668;
        zero_counts[554] = 27'h0000415; zero_counts[555] = 27'h00003f5;
        zero_counts[556] = 27'h0000345; zero_counts[557] = 27'h00001ff;
        zero_counts[558] = 27'h0000394; zero_counts[559] = 27'h00005dc;
        zero_counts[560] = 27'h0000718; zero_counts[561] = 27'h0000751;
        zero_counts[562] = 27'h0000668; zero_counts[563] = 27'h0000000;
        zero_counts[564] = 27'h0000000; zero_counts[565] = 27'h0000000;
        zero_counts[566] = 27'h0000000; zero_counts[567] = 27'h0000000;
        zero_counts[568] = 27'h0000000; zero_counts[569] = 27'h0000000;
        zero_counts[570] = 27'h0000000; zero_counts[571] = 27'h0000000;
        zero_counts[572] = 27'h0000000; zero_counts[573] = 27'h0000000;
        zero_counts[574] = 27'h0000000; zero_counts[575] = 27'h0000000;
        zero_counts[576] = 27'h00003f5; zero_counts[577] = 27'h0000415;
        zero_counts[578] = 27'h0000394; zero_counts[579] = 27'h0000384;
        zero_counts[580] = 27'h000033c; zero_counts[581] = 27'h0000273;
        zero_counts[582] = 27'h0000345; zero_counts[583] = 27'h00003f5;
        zero_counts[584] = 27'h0000415; zero_counts[585] = 27'h0000394;
        zero_counts[586] = 27'h0000248; zero_counts[587] = 27'h0000237;
        zero_counts[588] = 27'h00001d4; zero_counts[589] = 27'h000011e;
        zero_counts[590] = 27'h00001ff; zero_counts[591] = 27'h0000345;
        zero_counts[592] = 27'h00003f5; zero_counts[593] = 27'h0000415;
        zero_counts[594] = 27'h0000394; zero_counts[595] = 27'h0000000;
        zero_counts[596] = 27'h0000000; zero_counts[597] = 27'h0000000;
        zero_counts[598] = 27'h0000000; zero_counts[599] = 27'h0000000;
        zero_counts[600] = 27'h0000000; zero_counts[601] = 27'h0000000;
        zero_counts[602] = 27'h0000000; zero_counts[603] = 27'h0000000;
        zero_counts[604] = 27'h0000000; zero_counts[605] = 27'h0000000;
        zero_counts[606] = 27'h0000000; zero_counts[607] = 27'h0000000;
        zero_counts[608] = 27'h0000237; zero_counts[609] = 27'h0000248;
        zero_counts[610] = 27'h00001ff; zero_counts[611] = 27'h00001f6;
        zero_counts[612] = 27'h00001cd; zero_counts[613] = 27'h000015d;
        zero_counts[614] = 27'h00001d4; zero_counts[615] = 27'h0000237;
        zero_counts[616] = 27'h0000248; zero_counts[617] = 27'h00001ff;
        zero_counts[618] = 27'h0000146; zero_counts[619] = 27'h000013c;
        zero_counts[620] = 27'h0000105; zero_counts[621] = 27'h000009f;
        zero_counts[622] = 27'h000011e; zero_counts[623] = 27'h00001d4;
        zero_counts[624] = 27'h0000237; zero_counts[625] = 27'h0000248;
        zero_counts[626] = 27'h00001ff; zero_counts[627] = 27'h0000000;
        zero_counts[628] = 27'h0000000; zero_counts[629] = 27'h0000000;
        zero_counts[630] = 27'h0000000; zero_counts[631] = 27'h0000000;
        zero_counts[632] = 27'h0000000; zero_counts[633] = 27'h0000000;
        zero_counts[634] = 27'h0000000; zero_counts[635] = 27'h0000000;
        zero_counts[636] = 27'h0000000; zero_counts[637] = 27'h0000000;
        zero_counts[638] = 27'h0000000; zero_counts[639] = 27'h0000000;
        zero_counts[640] = 27'h000013c; zero_counts[641] = 27'h0000146;
        zero_counts[642] = 27'h000011e; zero_counts[643] = 27'h0000119;
        zero_counts[644] = 27'h0000102; zero_counts[645] = 27'h00000c3;
        zero_counts[646] = 27'h0000105; zero_counts[647] = 27'h000013c;
        zero_counts[648] = 27'h0000146; zero_counts[649] = 27'h000011e;
        zero_counts[650] = 27'h00000b6; zero_counts[651] = 27'h00000b0;
        zero_counts[652] = 27'h0000091; zero_counts[653] = 27'h0000058;
        zero_counts[654] = 27'h000009f; zero_counts[655] = 27'h0000105;
        zero_counts[656] = 27'h000013c; zero_counts[657] = 27'h0000146;
        zero_counts[658] = 27'h000011e; zero_counts[659] = 27'h0000000;
        zero_counts[660] = 27'h0000000; zero_counts[661] = 27'h0000000;
        zero_counts[662] = 27'h0000000; zero_counts[663] = 27'h0000000;
        zero_counts[664] = 27'h0000000; zero_counts[665] = 27'h0000000;
        zero_counts[666] = 27'h0000000; zero_counts[667] = 27'h0000000;
        zero_counts[668] = 27'h0000000; zero_counts[669] = 27'h0000000;
        zero_counts[670] = 27'h0000000; zero_counts[671] = 27'h0000000;
        zero_counts[672] = 27'h00000b0; zero_counts[673] = 27'h00000b6;
        zero_counts[674] = 27'h000009f; zero_counts[675] = 27'h000009d;
        zero_counts[676] = 27'h0000090; zero_counts[677] = 27'h000006e;
        zero_counts[678] = 27'h0000091; zero_counts[679] = 27'h00000b0;
        zero_counts[680] = 27'h00000b6; zero_counts[681] = 27'h000009f;
        zero_counts[682] = 27'h0000066; zero_counts[683] = 27'h0000063;
        zero_counts[684] = 27'h0000052; zero_counts[685] = 27'h0000032;
        zero_counts[686] = 27'h0000058; zero_counts[687] = 27'h0000091;
        zero_counts[688] = 27'h00000b0; zero_counts[689] = 27'h00000b6;
        zero_counts[690] = 27'h000009f; zero_counts[691] = 27'h0000000;
        zero_counts[692] = 27'h0000000; zero_counts[693] = 27'h0000000;
        zero_counts[694] = 27'h0000000; zero_counts[695] = 27'h0000000;
        zero_counts[696] = 27'h0000000; zero_counts[697] = 27'h0000000;
        zero_counts[698] = 27'h0000000; zero_counts[699] = 27'h0000000;
        zero_counts[700] = 27'h0000000; zero_counts[701] = 27'h0000000;
        zero_counts[702] = 27'h0000000; zero_counts[703] = 27'h0000000;
        zero_counts[704] = 27'h0000063; zero_counts[705] = 27'h0000066;
        zero_counts[706] = 27'h0000058; zero_counts[707] = 27'h0000058;
        zero_counts[708] = 27'h0000050; zero_counts[709] = 27'h000003c;
        zero_counts[710] = 27'h0000052; zero_counts[711] = 27'h0000063;
        zero_counts[712] = 27'h0000066; zero_counts[713] = 27'h0000058;
        zero_counts[714] = 27'h0000039; zero_counts[715] = 27'h0000037;
        zero_counts[716] = 27'h000002d; zero_counts[717] = 27'h000001c;
        zero_counts[718] = 27'h0000032; zero_counts[719] = 27'h0000052;
        zero_counts[720] = 27'h0000063; zero_counts[721] = 27'h0000066;
        zero_counts[722] = 27'h0000058; zero_counts[723] = 27'h0000000;
        zero_counts[724] = 27'h0000000; zero_counts[725] = 27'h0000000;
        zero_counts[726] = 27'h0000000; zero_counts[727] = 27'h0000000;
        zero_counts[728] = 27'h0000000; zero_counts[729] = 27'h0000000;
        zero_counts[730] = 27'h0000000; zero_counts[731] = 27'h0000000;
        zero_counts[732] = 27'h0000000; zero_counts[733] = 27'h0000000;
        zero_counts[734] = 27'h0000000; zero_counts[735] = 27'h0000000;
        zero_counts[736] = 27'h0000037; zero_counts[737] = 27'h0000039;
        zero_counts[738] = 27'h0000032; zero_counts[739] = 27'h0000031;
        zero_counts[740] = 27'h000002d; zero_counts[741] = 27'h0000021;
        zero_counts[742] = 27'h000002d; zero_counts[743] = 27'h0000037;
        zero_counts[744] = 27'h0000039; zero_counts[745] = 27'h0000032;
        zero_counts[746] = 27'h0000020; zero_counts[747] = 27'h000001f;
        zero_counts[748] = 27'h0000019; zero_counts[749] = 27'h000000f;
        zero_counts[750] = 27'h000001c; zero_counts[751] = 27'h000002d;
        zero_counts[752] = 27'h0000037; zero_counts[753] = 27'h0000039;
        zero_counts[754] = 27'h0000032; zero_counts[755] = 27'h0000000;
        zero_counts[756] = 27'h0000000; zero_counts[757] = 27'h0000000;
        zero_counts[758] = 27'h0000000; zero_counts[759] = 27'h0000000;
        zero_counts[760] = 27'h0000000; zero_counts[761] = 27'h0000000;
        zero_counts[762] = 27'h0000000; zero_counts[763] = 27'h0000000;
        zero_counts[764] = 27'h0000000; zero_counts[765] = 27'h0000000;
        zero_counts[766] = 27'h0000000; zero_counts[767] = 27'h0000000;
        zero_counts[768] = 27'h000001f; zero_counts[769] = 27'h0000020;
        zero_counts[770] = 27'h000001c; zero_counts[771] = 27'h000001b;
        zero_counts[772] = 27'h0000019; zero_counts[773] = 27'h0000013;
        zero_counts[774] = 27'h0000019; zero_counts[775] = 27'h000001f;
        zero_counts[776] = 27'h0000020; zero_counts[777] = 27'h000001c;
        zero_counts[778] = 27'h0000011; zero_counts[779] = 27'h0000011;
        zero_counts[780] = 27'h000000e; zero_counts[781] = 27'h0000008;
        zero_counts[782] = 27'h000000f; zero_counts[783] = 27'h0000019;
        zero_counts[784] = 27'h000001f; zero_counts[785] = 27'h0000020;
        zero_counts[786] = 27'h000001c; zero_counts[787] = 27'h0000000;
        zero_counts[788] = 27'h0000000; zero_counts[789] = 27'h0000000;
        zero_counts[790] = 27'h0000000; zero_counts[791] = 27'h0000000;
        zero_counts[792] = 27'h0000000; zero_counts[793] = 27'h0000000;
        zero_counts[794] = 27'h0000000; zero_counts[795] = 27'h0000000;
        zero_counts[796] = 27'h0000000; zero_counts[797] = 27'h0000000;
        zero_counts[798] = 27'h0000000; zero_counts[799] = 27'h0000000;
    end

    // The constraint's graph: the state after each bit.
    reg [4:0] after_0 [0:23];
    initial begin
        after_0[ 0] = 5'h02; after_0[ 1] = 5'h04; after_0[ 2] = 5'h05; after_0[ 3] = 5'h0b;
        after_0[ 4] = 5'h0c; after_0[ 5] = 5'h0d; after_0[ 6] = 5'h09; after_0[ 7] = 5'h02;
        after_0[ 8] = 5'h04; after_0[ 9] = 5'h05; after_0[10] = 5'h14; after_0[11] = 5'h15;
        after_0[12] = 5'h16; after_0[13] = 5'h17; after_0[14] = 5'h12; after_0[15] = 5'h09;
        after_0[16] = 5'h02; after_0[17] = 5'h04; after_0[18] = 5'h05; after_0[19] = 5'h00;
        after_0[20] = 5'h01; after_0[21] = 5'h03; after_0[22] = 5'h0a; after_0[23] = 5'h13;
    end
    reg [4:0] after_1 [0:23];
    initial begin
        after_1[ 0] = 5'h06; after_1[ 1] = 5'h07; after_1[ 2] = 5'h08; after_1[ 3] = 5'h00;
        after_1[ 4] = 5'h01; after_1[ 5] = 5'h03; after_1[ 6] = 5'h0e; after_1[ 7] = 5'h0f;
        after_1[ 8] = 5'h10; after_1[ 9] = 5'h11; after_1[10] = 5'h00; after_1[11] = 5'h01;
        after_1[12] = 5'h03; after_1[13] = 5'h0a; after_1[14] = 5'h12; after_1[15] = 5'h09;
        after_1[16] = 5'h02; after_1[17] = 5'h04; after_1[18] = 5'h05; after_1[19] = 5'h00;
        after_1[20] = 5'h01; after_1[21] = 5'h03; after_1[22] = 5'h0a; after_1[23] = 5'h13;
    end

    // Each step compares the rank with a count. The bit is 0 if the rank is less, and otherwise the
    // count is taken from it. The rank is kept inverted, so that one adder does both.
    reg [4:0] index;
    reg [4:0] state = 5'd1;  // A first value keeps synthesis from moving it past the graph.
    reg [26:0] inverted_rank, zeros;
    wire [27:0] difference = {1'b0, inverted_rank} + {1'b0, zeros};
    wire coded_bit = !difference[27];
    wire word_end = index == 5'd24;

    wire [4:0] next_index = restart || word_end ? 5'd0 : index + 1'b1;
    // The bit comes last, so synthesis must keep both next states apart from its choice of one.
    (* keep *) wire [4:0] on_0, on_1;
    assign on_0 = restart ? 5'd1 : after_0[state];
    assign on_1 = restart ? 5'd1 : after_1[state];
    wire [4:0] next_state = coded_bit ? on_1 : on_0;
    always @(posedge clk) begin
        if (restart || step) begin
            index <= next_index;
            state <= next_state;
            zeros <= zero_counts[{next_index, next_state}];
        end
    end

    // What a word leaves of its rank is the next offset. The next rank is
    // offset * (2^21 + 31) + 31 + block.
    wire [4:0] offset = ~inverted_rank[4:0];
    wire [26:0] biases = {17'd0, {offset, ~offset}};  // (offset + 1) * 31
    wire [26:0] next_rank = {1'd0, {offset, block}} + biases;

    // The bit comes too late for a clock enable, so it chooses through a mask.
    wire [26:0] taken = {27{coded_bit}};
    always @(posedge clk) begin
        if (clear) inverted_rank <= ~27'd0;
        else if (load) inverted_rank <= ~next_rank;
        else if (step) inverted_rank <= difference[26:0] & taken | inverted_rank & ~taken;
    end

    always @(posedge clk) begin
        if (step) m_data <= {m_data[23:0], coded_bit};
        if (rst) begin
            walking <= 1'b0;
            m_valid <= 1'b0;
        end else begin
            walking <= walking ? !(step && word_end) : s_valid;
            m_valid <= m_valid ? !m_ready : step && word_end;
        end
    end
endmodule

module lb_6_1_decoder (
    input wire clk,
    input wire rst,
    input wire [24:0] s_data,
    input wire s_valid,
    output wire s_ready,
    output reg [20:0] m_data,
    output reg m_error,
    output reg m_valid,
    input wire m_ready
);
    // One clock loads a word, and each of the next 25 reads a bit of it. The whole pipeline waits
    // while its last stage does.
    wire advance = !m_valid || m_ready;
    reg [24:0] word;
    reg bit_valid;
    wire coded_bit = word[24];
    assign s_ready = !bit_valid && !rst;

    // For each {index of a bit in the word, state}: the number of ranks that go on with a 0. It is
    // held as {quotient, remainder} by the radix, 2097183, so the sum needs no division.
    reg [27:0] zero_counts [0:799];
    initial begin
        zero_counts[  0] = 28'h44c93e6; zero_counts[  1] = 28'h45df6b3;
        zero_counts[  2] = 28'h3d6ebeb; zero_counts[  3] = 28'h3cdf464;
        zero_counts[  4] = 28'h3860d3e; zero_counts[  5] = 28'h298321a;
        zero_counts[  6] = 28'h38bb5bb; zero_counts[  7] = 28'h44c93e6;
        zero_counts[  8] = 28'h45df6b3; zero_counts[  9] = 28'h3d6ebeb;
        zero_counts[ 10] = 28'h28074cb; zero_counts[ 11] = 28'h256bfee;
        zero_counts[ 12] = 28'h200aa7c; zero_counts[ 13] = 28'h11cc5cf;
        zero_counts[ 14] = 28'h218cad6; zero_counts[ 15] = 28'h38bb5bb;
        zero_counts[ 16] = 28'h44c93e6; zero_counts[ 17] = 28'h45df6b3;
        zero_counts[ 18] = 28'h3d6ebeb; zero_counts[ 19] = 28'h0000000;
        zero_counts[ 20] = 28'h0000000; zero_counts[ 21] = 28'h0000000;
        zero_counts[ 22] = 28'h0000000; zero_counts[ 23] = 28'h0000000;
        zero_counts[ 24] = 28'h0000000; zero_counts[ 25] = 28'h0000000;
        zero_counts[ 26] = 28'h0000000; zero_counts[ 27] = 28'h0000000;
        zero_counts[ 28] = 28'h0000000; zero_counts[ 29] = 28'h0000000;
        zero_counts[ 30] = 28'h0000000; zero_counts[ 31] = 28'h0000000;
        zero_counts[ 32] = 28'h256bfee; zero_counts[ 33] = 28'h28074cb;
        zero_counts[ 34] = 28'h218cad6; zero_counts[ 35] = 28'h213c92f;
        zero_counts[ 36] = 28'h1dd81e8; zero_counts[ 37] = 28'h1802bfd;
        zero_counts[ 38] = 28'h200aa7c; zero_counts[ 39] = 28'h256bfee;
        zero_counts[ 40] = 28'h28074cb; zero_counts[ 41] = 28'h218cad6;
        zero_counts[ 42] = 28'h152eb04; zero_counts[ 43] = 28'h14d7f99;
        zero_counts[ 44] = 28'h10f4d6f; zero_counts[ 45] = 28'h097879e;
        zero_counts[ 46] = 28'h11cc5cf; zero_counts[ 47] = 28'h200aa7c;
        zero_counts[ 48] = 28'h256bfee; zero_counts[ 49] = 28'h28074cb;
        zero_counts[ 50] = 28'h218cad6; zero_counts[ 51] = 28'h0000000;
        zero_counts[ 52] = 28'h0000000; zero_counts[ 53] = 28'h0000000;
        zero_counts[ 54] = 28'h0000000; zero_counts[ 55] = 28'h0000000;
        zero_counts[ 56] = 28'h0000000; zero_counts[ 57] = 28'h0000000;
        zero_counts[ 58] = 28'h0000000; zero_counts[ 59] = 28'h0000000;
        zero_counts[ 60] = 28'h0000000; zero_counts[ 61] = 28'h0000000;
        zero_counts[ 62] = 28'h0000000; zero_counts[ 63] = 28'h0000000;
        zero_counts[ 64] = 28'h14d7f99; zero_counts[ 65] = 28'h152eb04;
        zero_counts[ 66] = 28'h11cc5cf; zero_counts[ 67] = 28'h119fa3e;
        zero_counts[ 68] = 28'h10d89e6; zero_counts[ 69] = 28'h0cb4b3d;
        zero_counts[ 70] = 28'h10f4d6f; zero_counts[ 71] = 28'h14d7f99;
        zero_counts[ 72] = 28'h152eb04; zero_counts[ 73] = 28'h11cc5cf;
        zero_counts[ 74] = 28'h0c3e4cc; zero_counts[ 75] = 28'h0c0de2b;
        zero_counts[ 76] = 28'h090024f; zero_counts[ 77] = 28'h050dead;
        zero_counts[ 78] = 28'h097879e; zero_counts[ 79] = 28'h10f4d6f;
        zero_counts[ 80] = 28'h14d7f99; zero_counts[ 81] = 28'h152eb04;
        zero_counts[ 82] = 28'h11cc5cf; zero_counts[ 83] = 28'h0000000;
        zero_counts[ 84] = 28'h0000000; zero_counts[ 85] = 28'h0000000;
        zero_counts[ 86] = 28'h0000000; zero_counts[ 87] = 28'h0000000;
        zero_counts[ 88] = 28'h0000000; zero_counts[ 89] = 28'h0000000;
        zero_counts[ 90] = 28'h0000000; zero_counts[ 91] = 28'h0000000;
        zero_counts[ 92] = 28'h0000000; zero_counts[ 93] = 28'h0000000;
        zero_counts[ 94] = 28'h0000000; zero_counts[ 95] = 28'h0000000;
        zero_counts[ 96] = 28'h0c0de2b; zero_counts[ 97] = 28'h0c3e4cc;
        zero_counts[ 98] = 28'h097879e; zero_counts[ 99] = 28'h095f81a;
        zero_counts[100] = 28'h08f0638; zero_counts[101] = 28'h05be7a4;
        zero_counts[102] = 28'h090024f; zero_counts[103] = 28'h0c0de2b;
        zero_counts[104] = 28'h0c3e4cc; zero_counts[105] = 28'h097879e;
        zero_counts[106] = 28'h057c5f0; zero_counts[107] = 28'h0561572;
        zero_counts[108] = 28'h04cabbb; zero_counts[109] = 28'h01b490d;
        zero_counts[110] = 28'h050dead; zero_counts[111] = 28'h090024f;
        zero_counts[112] = 28'h0c0de2b; zero_counts[113] = 28'h0c3e4cc;
        zero_counts[114] = 28'h097879e; zero_counts[115] = 28'h0000000;
        zero_counts[116] = 28'h0000000; zero_counts[117] = 28'h0000000;
        zero_counts[118] = 28'h0000000; zero_counts[119] = 28'h0000000;
        zero_counts[120] = 28'h0000000; zero_counts[121] = 28'h0000000;
        zero_counts[122] = 28'h0000000; zero_counts[123] = 28'h0000000;
        zero_counts[124] = 28'h0000000; zero_counts[125] = 28'h0000000;
        zero_counts[126] = 28'h0000000; zero_counts[127] = 28'h0000000;
        zero_counts[128] = 28'h0561572; zero_counts[129] = 28'h057c5f0;
        zero_counts[130] = 28'h050dead; zero_counts[131] = 28'h04fff9d;
        zero_counts[132] = 28'h04c1efb; zero_counts[133] = 28'h041722c;
        zero_counts[134] = 28'h04cabbb; zero_counts[135] = 28'h0561572;
        zero_counts[136] = 28'h057c5f0; zero_counts[137] = 28'h050dead;
        zero_counts[138] = 28'h01f23c1; zero_counts[139] = 28'h01e3249;
        zero_counts[140] = 28'h018f0e5; zero_counts[141] = 28'h00f3be9;
        zero_counts[142] = 28'h01b490d; zero_counts[143] = 28'h04cabbb;
        zero_counts[144] = 28'h0561572; zero_counts[145] = 28'h057c5f0;
        zero_counts[146] = 28'h050dead; zero_counts[147] = 28'h0000000;
        zero_counts[148] = 28'h0000000; zero_counts[149] = 28'h0000000;
        zero_counts[150] = 28'h0000000; zero_counts[151] = 28'h0000000;
        zero_counts[152] = 28'h0000000; zero_counts[153] = 28'h0000000;
        zero_counts[154] = 28'h0000000; zero_counts[155] = 28'h0000000;
        zero_counts[156] = 28'h0000000; zero_counts[157] = 28'h0000000;
        zero_counts[158] = 28'h0000000; zero_counts[159] = 28'h0000000;
        zero_counts[160] = 28'h01e3249; zero_counts[161] = 28'h01f23c1;
        zero_counts[162] = 28'h01b490d; zero_counts[163] = 28'h01acc84;
        zero_counts[164] = 28'h018a24e; zero_counts[165] = 28'h012ac83;
        zero_counts[166] = 28'h018f0e5; zero_counts[167] = 28'h01e3249;
        zero_counts[168] = 28'h01f23c1; zero_counts[169] = 28'h01b490d;
        zero_counts[170] = 28'h01162cd; zero_counts[171] = 28'h010dbfb;
        zero_counts[172] = 28'h00decd1; zero_counts[173] = 28'h0088166;
        zero_counts[174] = 28'h00f3be9; zero_counts[175] = 28'h018f0e5;
        zero_counts[176] = 28'h01e3249; zero_counts[177] = 28'h01f23c1;
        zero_counts[178] = 28'h01b490d; zero_counts[179] = 28'h0000000;
        zero_counts[180] = 28'h0000000; zero_counts[181] = 28'h0000000;
        zero_counts[182] = 28'h0000000; zero_counts[183] = 28'h0000000;
        zero_counts[184] = 28'h0000000; zero_counts[185] = 28'h0000000;
        zero_counts[186] = 28'h0000000; zero_counts[187] = 28'h0000000;
        zero_counts[188] = 28'h0000000; zero_counts[189] = 28'h0000000;
        zero_counts[190] = 28'h0000000; zero_counts[191] = 28'h0000000;
        zero_counts[192] = 28'h010dbfb; zero_counts[193] = 28'h01162cd;
        zero_counts[194] = 28'h00f3be9; zero_counts[195] = 28'h00ef660;
        zero_counts[196] = 28'h00dc0f4; zero_counts[197] = 28'h00a6d12;
        zero_counts[198] = 28'h00decd1; zero_counts[199] = 28'h010dbfb;
        zero_counts[200] = 28'h01162cd; zero_counts[201] = 28'h00f3be9;
        zero_counts[202] = 28'h009b4fc; zero_counts[203] = 28'h00969b7;
        zero_counts[204] = 28'h007c653; zero_counts[205] = 28'h004bfb2;
        zero_counts[206] = 28'h0088166; zero_counts[207] = 28'h00decd1;
        zero_counts[208] = 28'h010dbfb; zero_counts[209] = 28'h01162cd;
        zero_counts[210] = 28'h00f3be9; zero_counts[211] = 28'h0000000;
        zero_counts[212] = 28'h0000000; zero_counts[213] = 28'h0000000;
        zero_counts[214] = 28'h0000000; zero_counts[215] = 28'h0000000;
        zero_counts[216] = 28'h0000000; zero_counts[217] = 28'h0000000;
        zero_counts[218] = 28'h0000000; zero_counts[219] = 28'h0000000;
        zero_counts[220] = 28'h0000000; zero_counts[221] = 28'h0000000;
        zero_counts[222] = 28'h0000000; zero_counts[223] = 28'h0000000;
        zero_counts[224] = 28'h00969b7; zero_counts[225] = 28'h009b4fc;
        zero_counts[226] = 28'h0088166; zero_counts[227] = 28'h0085a95;
        zero_counts[228] = 28'h007add1; zero_counts[229] = 28'h005d232;
        zero_counts[230] = 28'h007c653; zero_counts[231] = 28'h00969b7;
        zero_counts[232] = 28'h009b4fc; zero_counts[233] = 28'h0088166;
        zero_counts[234] = 28'h0056b6b; zero_counts[235] = 28'h0054164;
        zero_counts[236] = 28'h004573d; zero_counts[237] = 28'h002a6bf;
        zero_counts[238] = 28'h004bfb2; zero_counts[239] = 28'h007c653;
        zero_counts[240] = 28'h00969b7; zero_counts[241] = 28'h009b4fc;
        zero_counts[242] = 28'h0088166; zero_counts[243] = 28'h0000000;
        zero_counts[244] = 28'h0000000; zero_counts[245] = 28'h0000000;
        zero_counts[246] = 28'h0000000; zero_counts[247] = 28'h0000000;
        zero_counts[248] = 28'h0000000; zero_counts[249] = 28'h0000000;
        zero_counts[250] = 28'h0000000; zero_counts[251] = 28'h0000000;
        zero_counts[252] = 28'h0000000; zero_counts[253] = 28'h0000000;
        zero_counts[254] = 28'h0000000; zero_counts[255] = 28'h0000000;
        zero_counts[256] = 28'h0054164; zero_counts[257] = 28'h0056b6b;
        zero_counts[258] = 28'h004bfb2; zero_counts[259] = 28'h004aa05;
        zero_counts[260] = 28'h0044991; zero_counts[261] = 28'h0034002;
        zero_counts[262] = 28'h004573d; zero_counts[263] = 28'h0054164;
        zero_counts[264] = 28'h0056b6b; zero_counts[265] = 28'h004bfb2;
        zero_counts[266] = 28'h00306a1; zero_counts[267] = 28'h002ef2a;
        zero_counts[268] = 28'h0026c6d; zero_counts[269] = 28'h0017af5;
        zero_counts[270] = 28'h002a6bf; zero_counts[271] = 28'h004573d;
        zero_counts[272] = 28'h0054164; zero_counts[273] = 28'h0056b6b;
        zero_counts[274] = 28'h004bfb2; zero_counts[275] = 28'h0000000;
        zero_counts[276] = 28'h0000000; zero_counts[277] = 28'h0000000;
        zero_counts[278] = 28'h0000000; zero_counts[279] = 28'h0000000;
        zero_counts[280] = 28'h0000000; zero_counts[281] = 28'h0000000;
        zero_counts[282] = 28'h0000000; zero_counts[283] = 28'h0000000;
        zero_counts[284] = 28'h0000000; zero_counts[285] = 28'h0000000;
        zero_counts[286] = 28'h0000000; zero_counts[287] = 28'h0000000;
        zero_counts[288] = 28'h002ef2a; zero_counts[289] = 28'h00306a1;
        zero_counts[290] = 28'h002a6bf; zero_counts[291] = 28'h0029aa5;
        zero_counts[292] = 28'h00264ca; zero_counts[293] = 28'h001d088;
        zero_counts[294] = 28'h0026c6d; zero_counts[295] = 28'h002ef2a;
        zero_counts[296] = 28'h00306a1; zero_counts[297] = 28'h002a6bf;
        zero_counts[298] = 28'h001b07e; zero_counts[299] = 28'h001a364;
        zero_counts[300] = 28'h0015a67; zero_counts[301] = 28'h000d395;
        zero_counts[302] = 28'h0017af5; zero_counts[303] = 28'h0026c6d;
        zero_counts[304] = 28'h002ef2a; zero_counts[305] = 28'h00306a1;
        zero_counts[306] = 28'h002a6bf; zero_counts[307] = 28'h0000000;
        zero_counts[308] = 28'h0000000; zero_counts[309] = 28'h0000000;
        zero_counts[310] = 28'h0000000; zero_counts[311] = 28'h0000000;
        zero_counts[312] = 28'h0000000; zero_counts[313] = 28'h0000000;
        zero_counts[314] = 28'h0000000; zero_counts[315] = 28'h0000000;
        zero_counts[316] = 28'h0000000; zero_counts[317] = 28'h0000000;
        zero_counts[318] = 28'h0000000; zero_counts[319] = 28'h0000000;
        zero_counts[320] = 28'h001a364; zero_counts[321] = 28'h001b07e;
        zero_counts[322] = 28'h0017af5; zero_counts[323] = 28'h0017435;
        zero_counts[324] = 28'h0015623; zero_counts[325] = 28'h001035b;
        zero_counts[326] = 28'h0015a67; zero_counts[327] = 28'h001a364;
        zero_counts[328] = 28'h001b07e; zero_counts[329] = 28'h0017af5;
        zero_counts[330] = 28'h000f178; zero_counts[331] = 28'h000ea27;
        zero_counts[332] = 28'h000c166; zero_counts[333] = 28'h0007621;
        zero_counts[334] = 28'h000d395; zero_counts[335] = 28'h0015a67;
        zero_counts[336] = 28'h001a364; zero_counts[337] = 28'h001b07e;
        zero_counts[338] = 28'h0017af5; zero_counts[339] = 28'h0000000;
        zero_counts[340] = 28'h0000000; zero_counts[341] = 28'h0000000;
        zero_counts[342] = 28'h0000000; zero_counts[343] = 28'h0000000;
        zero_counts[344] = 28'h0000000; zero_counts[345] = 28'h0000000;
        zero_counts[346] = 28'h0000000; zero_counts[347] = 28'h0000000;
        zero_counts[348] = 28'h0000000; zero_counts[349] = 28'h0000000;
        zero_counts[350] = 28'h0000000; zero_counts[351] = 28'h0000000;
        zero_counts[352] = 28'h000ea27; zero_counts[353] = 28'h000f178;
        zero_counts[354] = 28'h000d395; zero_counts[355] = 28'h000cfcf;
        zero_counts[356] = 28'h000bf06; zero_counts[357] = 28'h00090ce;
        zero_counts[358] = 28'h000c166; zero_counts[359] = 28'h000ea27;
        zero_counts[360] = 28'h000f178; zero_counts[361] = 28'h000d395;
        zero_counts[362] = 28'h00086d2; zero_counts[363] = 28'h00082bd;
        zero_counts[364] = 28'h0006bfc; zero_counts[365] = 28'h00041f5;
        zero_counts[366] = 28'h0007621; zero_counts[367] = 28'h000c166;
        zero_counts[368] = 28'h000ea27; zero_counts[369] = 28'h000f178;
        zero_counts[370] = 28'h000d395; zero_counts[371] = 28'h0000000;
        zero_counts[372] = 28'h0000000; zero_counts[373] = 28'h0000000;
        zero_counts[374] = 28'h0000000; zero_counts[375] = 28'h0000000;
        zero_counts[376] = 28'h0000000; zero_counts[377] = 28'h0000000;
        zero_counts[378] = 28'h0000000; zero_counts[379] = 28'h0000000;
        zero_counts[380] = 28'h0000000; zero_counts[381] = 28'h0000000;
        zero_counts[382] = 28'h0000000; zero_counts[383] = 28'h0000000;
        zero_counts[384] = 28'h00082bd; zero_counts[385] = 28'h00086d2;
        zero_counts[386] = 28'h0007621; zero_counts[387] = 28'h0007406;
        zero_counts[388] = 28'h0006aa6; zero_counts[389] = 28'h00050d8;
        zero_counts[390] = 28'h0006bfc; zero_counts[391] = 28'h00082bd;
        zero_counts[392] = 28'h00086d2; zero_counts[393] = 28'h0007621;
        zero_counts[394] = 28'h0004b45; zero_counts[395] = 28'h00048fd;
        zero_counts[396] = 28'h0003c49; zero_counts[397] = 28'h00024d2;
        zero_counts[398] = 28'h00041f5; zero_counts[399] = 28'h0006bfc;
        zero_counts[400] = 28'h00082bd; zero_counts[401] = 28'h00086d2;
        zero_counts[402] = 28'h0007621; zero_counts[403] = 28'h0000000;
        zero_counts[404] = 28'h0000000; zero_counts[405] = 28'h0000000;
        zero_counts[406] = 28'h0000000; zero_counts[407] = 28'h0000000;
        zero_counts[408] = 28'h0000000; zero_counts[409] = 28'h0000000;
        zero_counts[410] = 28'h0000000; zero_counts[411] = 28'h0000000;
        zero_counts[412] = 28'h0000000; zero_counts[413] = 28'h0000000;
        zero_counts[414] = 28'h0000000; zero_counts[415] = 28'h0000000;
        zero_counts[416] = 28'h00048fd; zero_counts[417] = 28'h0004b45;
        zero_counts[418] = 28'h00041f5; zero_counts[419] = 28'h00040c8;
        zero_counts[420] = 28'h0003b8d; zero_counts[421] = 28'h0002d24;
        zero_counts[422] = 28'h0003c49; zero_counts[423] = 28'h00048fd;
        zero_counts[424] = 28'h0004b45; zero_counts[425] = 28'h00041f5;
        zero_counts[426] = 28'h0002a07; zero_counts[427] = 28'h00028c1;
        zero_counts[428] = 28'h00021a9; zero_counts[429] = 28'h000148f;
        zero_counts[430] = 28'h00024d2; zero_counts[431] = 28'h0003c49;
        zero_counts[432] = 28'h00048fd; zero_counts[433] = 28'h0004b45;
        zero_counts[434] = 28'h00041f5; zero_counts[435] = 28'h0000000;
        zero_counts[436] = 28'h0000000; zero_counts[437] = 28'h0000000;
        zero_counts[438] = 28'h0000000; zero_counts[439] = 28'h0000000;
        zero_counts[440] = 28'h0000000; zero_counts[441] = 28'h0000000;
        zero_counts[442] = 28'h0000000; zero_counts[443] = 28'h0000000;
        zero_counts[444] = 28'h0000000; zero_counts[445] = 28'h0000000;
        zero_counts[446] = 28'h0000000; zero_counts[447] = 28'h0000000;
        zero_counts[448] = 28'h00028c1; zero_counts[449] = 28'h0002a07;
        zero_counts[450] = 28'h00024d2; zero_counts[451] = 28'h000242b;
        zero_counts[452] = 28'h000213e; zero_counts[453] = 28'h0001934;
        zero_counts[454] = 28'h00021a9; zero_counts[455] = 28'h00028c1;
        zero_counts[456] = 28'h0002a07; zero_counts[457] = 28'h00024d2;
        zero_counts[458] = 28'h0001777; zero_counts[459] = 28'h00016c1;
        zero_counts[460] = 28'h00012cc; zero_counts[461] = 28'h0000b7b;
        zero_counts[462] = 28'h000148f; zero_counts[463] = 28'h00021a9;
        zero_counts[464] = 28'h00028c1; zero_counts[465] = 28'h0002a07;
        zero_counts[466] = 28'h00024d2; zero_counts[467] = 28'h0000000;
        zero_counts[468] = 28'h0000000; zero_counts[469] = 28'h0000000;
        zero_counts[470] = 28'h0000000; zero_counts[471] = 28'h0000000;
        zero_counts[472] = 28'h0000000; zero_counts[473] = 28'h0000000;
        zero_counts[474] = 28'h0000000; zero_counts[475] = 28'h0000000;
        zero_counts[476] = 28'h0000000; zero_counts[477] = 28'h0000000;
        zero_counts[478] = 28'h0000000; zero_counts[479] = 28'h0000000;
        zero_counts[480] = 28'h00016c1; zero_counts[481] = 28'h0001777;
        zero_counts[482] = 28'h000148f; zero_counts[483] = 28'h0001432;
        zero_counts[484] = 28'h0001290; zero_counts[485] = 28'h0000e11;
        zero_counts[486] = 28'h00012cc; zero_counts[487] = 28'h00016c1;
        zero_counts[488] = 28'h0001777; zero_counts[489] = 28'h000148f;
        zero_counts[490] = 28'h0000d1a; zero_counts[491] = 28'h0000cb4;
        zero_counts[492] = 28'h0000a7d; zero_counts[493] = 28'h0000668;
        zero_counts[494] = 28'h0000b7b; zero_counts[495] = 28'h00012cc;
        zero_counts[496] = 28'h00016c1; zero_counts[497] = 28'h0001777;
        zero_counts[498] = 28'h000148f; zero_counts[499] = 28'h0000000;
        zero_counts[500] = 28'h0000000; zero_counts[501] = 28'h0000000;
        zero_counts[502] = 28'h0000000; zero_counts[503] = 28'h0000000;
        zero_counts[504] = 28'h0000000; zero_counts[505] = 28'h0000000;
        zero_counts[506] = 28'h0000000; zero_counts[507] = 28'h0000000;
        zero_counts[508] = 28'h0000000; zero_counts[509] = 28'h0000000;
        zero_counts[510] = 28'h0000000; zero_counts[511] = 28'h0000000;
        zero_counts[512] = 28'h0000cb4; zero_counts[513] = 28'h0000d1a;
        zero_counts[514] = 28'h0000b7b; zero_counts[515] = 28'h0000b46;
        zero_counts[516] = 28'h0000a5d; zero_counts[517] = 28'h00007db;
        zero_counts[518] = 28'h0000a7d; zero_counts[519] = 28'h0000cb4;
        zero_counts[520] = 28'h0000d1a; zero_counts[521] = 28'h0000b7b;
        zero_counts[522] = 28'h0000751; zero_counts[523] = 28'h0000718;
        zero_counts[524] = 28'h00005dc; zero_counts[525] = 28'h0000394;
        zero_counts[526] = 28'h0000668; zero_counts[527] = 28'h0000a7d;
        zero_counts[528] = 28'h0000cb4; zero_counts[529] = 28'h0000d1a;
        zero_counts[530] = 28'h0000b7b; zero_counts[531] = 28'h0000000;
        zero_counts[532] = 28'h0000000; zero_counts[533] = 28'h0000000;
        zero_counts[534] = 28'h0000000; zero_counts[535] = 28'h0000000;
        zero_counts[536] = 28'h0000000; zero_counts[537] = 28'h0000000;
        zero_counts[538] = 28'h0000000; zero_counts[539] = 28'h0000000;
        zero_counts[540] = 28'h0000000; zero_counts[541] = 28'h0000000;
        zero_counts[542] = 28'h0000000; zero_counts[543] = 28'h0000000;
        zero_counts[544] = 28'h0000718; zero_counts[545] = 28'h0000751;
        zero_counts[546] = 28'h0000668; zero_counts[547] = 28'h000064c;
        zero_counts[548] = 28'h00005c9; zero_counts[549] = 28'h0000463;
        zero_counts[550] = 28'h00005dc; zero_counts[551] = 28'h0000718;
        zero_counts[552] = 28'h0000751; zero_counts[553] = 28'h0000668;
        zero_counts[554] = 28'h0000415; zero_counts[555] = 28'h00003f5;
        zero_counts[556] = 28'h0000345; zero_counts[557] = 28'h00001ff;
        zero_counts[558] = 28'h0000394; zero_counts[559] = 28'h00005dc;
        zero_counts[560] = 28'h0000718; zero_counts[561] = 28'h0000751;
        zero_counts[562] = 28'h0000668; zero_counts[563] = 28'h0000000;
        zero_counts[564] = 28'h0000000; zero_counts[565] = 28'h0000000;
        zero_counts[566] = 28'h0000000; zero_counts[567] = 28'h0000000;
        zero_counts[568] = 28'h0000000; zero_counts[569] = 28'h0000000;
        zero_counts[570] = 28'h0000000; zero_counts[571] = 28'h0000000;
        zero_counts[572] = 28'h0000000; zero_counts[573] = 28'h0000000;
        zero_counts[574] = 28'h0000000; zero_counts[575] = 28'h0000000;
        zero_counts[576] = 28'h00003f5; zero_counts[577] = 28'h0000415;
        zero_counts[578] = 28'h0000394; zero_counts[579] = 28'h0000384;
        zero_counts[580] = 28'h000033c; zero_counts[581] = 28'h0000273;
        zero_counts[582] = 28'h0000345; zero_counts[583] = 28'h00003f5;
        zero_counts[584] = 28'h0000415; zero_counts[585] = 28'h0000394;
        zero_counts[586] = 28'h0000248; zero_counts[587] = 28'h0000237;
        zero_counts[588] = 28'h00001d4; zero_counts[589] = 28'h000011e;
        zero_counts[590] = 28'h00001ff; zero_counts[591] = 28'h0000345;
        zero_counts[592] = 28'h00003f5; zero_counts[593] = 28'h0000415;
        zero_counts[594] = 28'h0000394; zero_counts[595] = 28'h0000000;
        zero_counts[596] = 28'h0000000; zero_counts[597] = 28'h0000000;
        zero_counts[598] = 28'h0000000; zero_counts[599] = 28'h0000000;
        zero_counts[600] = 28'h0000000; zero_counts[601] = 28'h0000000;
        zero_counts[602] = 28'h0000000; zero_counts[603] = 28'h0000000;
        zero_counts[604] = 28'h0000000; zero_counts[605] = 28'h0000000;
        zero_counts[606] = 28'h0000000; zero_counts[607] = 28'h0000000;
        zero_counts[608] = 28'h0000237; zero_counts[609] = 28'h0000248;
        zero_counts[610] = 28'h00001ff; zero_counts[611] = 28'h00001f6;
        zero_counts[612] = 28'h00001cd; zero_counts[613] = 28'h000015d;
        zero_counts[614] = 28'h00001d4; zero_counts[615] = 28'h0000237;
        zero_counts[616] = 28'h0000248; zero_counts[617] = 28'h00001ff;
        zero_counts[618] = 28'h0000146; zero_counts[619] = 28'h000013c;
        zero_counts[620] = 28'h0000105; zero_counts[621] = 28'h000009f;
        zero_counts[622] = 28'h000011e; zero_counts[623] = 28'h00001d4;
        zero_counts[624] = 28'h0000237; zero_counts[625] = 28'h0000248;
        zero_counts[626] = 28'h00001ff; zero_counts[627] = 28'h0000000;
        zero_counts[628] = 28'h0000000; zero_counts[629] = 28'h0000000;
        zero_counts[630] = 28'h0000000; zero_counts[631] = 28'h0000000;
        zero_counts[632] = 28'h0000000; zero_counts[633] = 28'h0000000;
        zero_counts[634] = 28'h0000000; zero_counts[635] = 28'h0000000;
        zero_counts[636] = 28'h0000000; zero_counts[637] = 28'h0000000;
        zero_counts[638] = 28'h0000000; zero_counts[639] = 28'h0000000;
        zero_counts[640] = 28'h000013c; zero_counts[641] = 28'h0000146;
        zero_counts[642] = 28'h000011e; zero_counts[643] = 28'h0000119;
        zero_counts[644] = 28'h0000102; zero_counts[645] = 28'h00000c3;
        zero_counts[646] = 28'h0000105; zero_counts[647] = 28'h000013c;
        zero_counts[648] = 28'h0000146; zero_counts[649] = 28'h000011e;
        zero_counts[650] = 28'h00000b6; zero_counts[651] = 28'h00000b0;
        zero_counts[652] = 28'h0000091; zero_counts[653] = 28'h0000058;
        zero_counts[654] = 28'h000009f; zero_counts[655] = 28'h0000105;
        zero_counts[656] = 28'h000013c; zero_counts[657] = 28'h0000146;
        zero_counts[658] = 28'h000011e; zero_counts[659] = 28'h0000000;
        zero_counts[660] = 28'h0000000; zero_counts[661] = 28'h0000000;
        zero_counts[662] = 28'h0000000; zero_counts[663] = 28'h0000000;
        zero_counts[664] = 28'h0000000; zero_counts[665] = 28'h0000000;
        zero_counts[666] = 28'h0000000; zero_counts[667] = 28'h0000000;
        zero_counts[668] = 28'h0000000; zero_counts[669] = 28'h0000000;
        zero_counts[670] = 28'h0000000; zero_counts[671] = 28'h0000000;
        zero_counts[672] = 28'h00000b0; zero_counts[673] = 28'h00000b6;
        zero_counts[674] = 28'h000009f; zero_counts[675] = 28'h000009d;
        zero_counts[676] = 28'h0000090; zero_counts[677] = 28'h000006e;
        zero_counts[678] = 28'h0000091; zero_counts[679] = 28'h00000b0;
        zero_counts[680] = 28'h00000b6; zero_counts[681] = 28'h000009f;
        zero_counts[682] = 28'h0000066; zero_counts[683] = 28'h0000063;
        zero_counts[684] = 28'h0000052; zero_counts[685] = 28'h0000032;
        zero_counts[686] = 28'h0000058; zero_counts[687] = 28'h0000091;
        zero_counts[688] = 28'h00000b0; zero_counts[689] = 28'h00000b6;
        zero_counts[690] = 28'h000009f; zero_counts[691] = 28'h0000000;
        zero_counts[692] = 28'h0000000; zero_counts[693] = 28'h0000000;
        zero_counts[694] = 28'h0000000; zero_counts[695] = 28'h0000000;
        zero_counts[696] = 28'h0000000; zero_counts[697] = 28'h0000000;
        zero_counts[698] = 28'h0000000; zero_counts[699] = 28'h0000000;
        zero_counts[700] = 28'h0000000; zero_counts[701] = 28'h0000000;
        zero_counts[702] = 28'h0000000; zero_counts[703] = 28'h0000000;
        zero_counts[704] = 28'h0000063; zero_counts[705] = 28'h0000066;
        zero_counts[706] = 28'h0000058; zero_counts[707] = 28'h0000058;
        zero_counts[708] = 28'h0000050; zero_counts[709] = 28'h000003c;
        zero_counts[710] = 28'h0000052; zero_counts[711] = 28'h0000063;
        zero_counts[712] = 28'h0000066; zero_counts[713] = 28'h0000058;
        zero_counts[714] = 28'h0000039; zero_counts[715] = 28'h0000037;
        zero_counts[716] = 28'h000002d; zero_counts[717] = 28'h000001c;
        zero_counts[718] = 28'h0000032; zero_counts[719] = 28'h0000052;
        zero_counts[720] = 28'h0000063; zero_counts[721] = 28'h0000066;
        zero_counts[722] = 28'h0000058; zero_counts[723] = 28'h0000000;
        zero_counts[724] = 28'h0000000; zero_counts[725] = 28'h0000000;
        zero_counts[726] = 28'h0000000; zero_counts[727] = 28'h0000000;
        zero_counts[728] = 28'h0000000; zero_counts[729] = 28'h0000000;
        zero_counts[730] = 28'h0000000; zero_counts[731] = 28'h0000000;
        zero_counts[732] = 28'h0000000; zero_counts[733] = 28'h0000000;
        zero_counts[734] = 28'h0000000; zero_counts[735] = 28'h0000000;
        zero_counts[736] = 28'h0000037; zero_counts[737] = 28'h0000039;
        zero_counts[738] = 28'h0000032; zero_counts[739] = 28'h0000031;
        zero_counts[740] = 28'h000002d; zero_counts[741] = 28'h0000021;
        zero_counts[742] = 28'h000002d; zero_counts[743] = 28'h0000037;
        zero_counts[744] = 28'h0000039; zero_counts[745] = 28'h0000032;
        zero_counts[746] = 28'h0000020; zero_counts[747] = 28'h000001f;
        zero_counts[748] = 28'h0000019; zero_counts[749] = 28'h000000f;
        zero_counts[750] = 28'h000001c; zero_counts[751] = 28'h000002d;
        zero_counts[752] = 28'h0000037; zero_counts[753] = 28'h0000039;
        zero_counts[754] = 28'h0000032; zero_counts[755] = 28'h0000000;
        zero_counts[756] = 28'h0000000; zero_counts[757] = 28'h0000000;
        zero_counts[758] = 28'h0000000; zero_counts[759] = 28'h0000000;
        zero_counts[760] = 28'h0000000; zero_counts[761] = 28'h0000000;
        zero_counts[762] = 28'h0000000; zero_counts[763] = 28'h0000000;
        zero_counts[764] = 28'h0000000; zero_counts[765] = 28'h0000000;
        zero_counts[766] = 28'h0000000; zero_counts[767] = 28'h0000000;
        zero_counts[768] = 28'h000001f; zero_counts[769] = 28'h0000020;
        zero_counts[770] = 28'h000001c; zero_counts[771] = 28'h000001b;
        zero_counts[772] = 28'h0000019; zero_counts[773] = 28'h0000013;
        zero_counts[774] = 28'h0000019; zero_counts[775] = 28'h000001f;
        zero_counts[776] = 28'h0000020; zero_counts[777] = 28'h000001c;
        zero_counts[778] = 28'h0000011; zero_counts[779] = 28'h0000011;
        zero_counts[780] = 28'h000000e; zero_counts[781] = 28'h0000008;
        zero_counts[782] = 28'h000000f; zero_counts[783] = 28'h0000019;
        zero_counts[784] = 28'h000001f; zero_counts[785] = 28'h0000020;
        zero_counts[786] = 28'h000001c; zero_counts[787] = 28'h0000000;
        zero_counts[788] = 28'h0000000; zero_counts[789] = 28'h0000000;
        zero_counts[790] = 28'h0000000; zero_counts[791] = 28'h0000000;
        zero_counts[792] = 28'h0000000; zero_counts[793] = 28'h0000000;
        zero_counts[794] = 28'h0000000; zero_counts[795] = 28'h0000000;
        zero_counts[796] = 28'h0000000; zero_counts[797] = 28'h0000000;
        zero_counts[798] = 28'h0000000; zero_counts[799] = 28'h0000000;
    end

    // For each {state, bit}: {forbidden, next state}. After a forbidden bit the state is a guess.
    reg [5:0] edges [0:47];
    initial begin
        edges[ 0] = 6'h02; edges[ 1] = 6'h06; edges[ 2] = 6'h04; edges[ 3] = 6'h07;
        edges[ 4] = 6'h05; edges[ 5] = 6'h08; edges[ 6] = 6'h0b; edges[ 7] = 6'h00;
        edges[ 8] = 6'h0c; edges[ 9] = 6'h01; edges[10] = 6'h0d; edges[11] = 6'h03;
        edges[12] = 6'h09; edges[13] = 6'h0e; edges[14] = 6'h02; edges[15] = 6'h0f;
        edges[16] = 6'h04; edges[17] = 6'h10; edges[18] = 6'h05; edges[19] = 6'h11;
        edges[20] = 6'h14; edges[21] = 6'h00; edges[22] = 6'h15; edges[23] = 6'h01;
        edges[24] = 6'h16; edges[25] = 6'h03; edges[26] = 6'h17; edges[27] = 6'h0a;
        edges[28] = 6'h12; edges[29] = 6'h2e; edges[30] = 6'h09; edges[31] = 6'h2e;
        edges[32] = 6'h02; edges[33] = 6'h2f; edges[34] = 6'h04; edges[35] = 6'h30;
        edges[36] = 6'h05; edges[37] = 6'h31; edges[38] = 6'h34; edges[39] = 6'h00;
        edges[40] = 6'h35; edges[41] = 6'h01; edges[42] = 6'h36; edges[43] = 6'h03;
        edges[44] = 6'h37; edges[45] = 6'h0a; edges[46] = 6'h37; edges[47] = 6'h13;
    end

    // Stage 1 follows the bit through the graph, and looks up its count.
    reg [4:0] index;
    reg [4:0] state;
    reg [27:0] zeros_1;
    reg valid_1, one_1, forbidden_1, word_end_1;
    wire word_end = index == 5'd24;
    always @(posedge clk) begin
        if (rst) begin
            index <= 5'd0;
            {forbidden_1, state} <= 6'd1;
        end else if (advance && bit_valid) begin
            index <= word_end ? 5'd0 : index + 1'b1;
            {forbidden_1, state} <= edges[{state, coded_bit}];
        end
        if (advance) zeros_1 <= zero_counts[{index, state}];
        if (rst) {valid_1, one_1, word_end_1} <= 3'b000;
        else if (advance) begin
            valid_1 <= bit_valid;
            one_1 <= bit_valid && coded_bit;
            word_end_1 <= bit_valid && word_end;
        end
    end

    // Stage 2 keeps the count of a 1.
    reg [5:0] quotient_2;
    reg [21:0] remainder_2;
    reg forbidden_2, word_end_2;
    always @(posedge clk) begin
        if (rst || advance && !one_1) {quotient_2, remainder_2} <= 28'd0;
        else if (advance) {quotient_2, remainder_2} <= zeros_1;
        if (rst) {forbidden_2, word_end_2} <= 2'b00;
        else if (advance) {forbidden_2, word_end_2} <= {valid_1 && forbidden_1, word_end_1};
    end

    // Stage 3 adds up those counts. Their sum is the word's first rank, and its quotient is the
    // encoder's offset before the word.
    reg [5:0] quotient, quotient_3;
    reg [21:0] remainder, remainder_3;
    reg forbidden, forbidden_3, valid_3;
    wire [22:0] sum = {1'b0, remainder} + {1'b0, remainder_2};
    wire [22:0] reduced = sum - 23'd2097183;
    wire carry = !reduced[22];
    wire [21:0] next_remainder = carry ? reduced[21:0] : sum[21:0];
    wire [5:0] quotients = quotient + quotient_2;
    wire [5:0] next_quotient = carry ? quotients + 1'b1 : quotients;
    wire [28:0] total = {forbidden || forbidden_2, next_quotient, next_remainder};
    always @(posedge clk) begin
        if (rst || advance && word_end_2) {forbidden, quotient, remainder} <= 29'd0;
        else if (advance) {forbidden, quotient, remainder} <= total;
        if (advance && word_end_2) {forbidden_3, quotient_3, remainder_3} <= total;
        if (rst) valid_3 <= 1'b0;
        else if (advance) valid_3 <= word_end_2;
    end

    always @(posedge clk) begin
        if (!bit_valid) word <= s_data;
        else if (advance) word <= word << 1;
        bit_valid <= !rst && (bit_valid ? !(advance && word_end) : s_valid);
    end

    // For each state: the number of offsets that the encoder can have there.
    reg [5:0] weights [0:23];
    initial begin
        weights[ 0] = 6'h1c; weights[ 1] = 6'h20; weights[ 2] = 6'h1f; weights[ 3] = 6'h1f;
        weights[ 4] = 6'h20; weights[ 5] = 6'h1c; weights[ 6] = 6'h13; weights[ 7] = 6'h19;
        weights[ 8] = 6'h1b; weights[ 9] = 6'h19; weights[10] = 6'h19; weights[11] = 6'h1b;
        weights[12] = 6'h19; weights[13] = 6'h13; weights[14] = 6'h08; weights[15] = 6'h0e;
        weights[16] = 6'h11; weights[17] = 6'h11; weights[18] = 6'h0f; weights[19] = 6'h0f;
        weights[20] = 6'h11; weights[21] = 6'h11; weights[22] = 6'h0e; weights[23] = 6'h08;
    end

    reg [5:0] end_weight;
    always @(posedge clk) begin
        if (advance && word_end_1) end_weight <= weights[state];
    end

    // Stage 4 completes the block before the word: remainder + next offset - 31.
    reg [5:0] start_weight;
    reg [21:0] earlier_remainder;
    reg has_earlier, earlier_fault;
    wire fault = forbidden_3 || quotient_3 >= start_weight || end_weight == 6'd0;
    wire [4:0] deficit = 5'd31 - quotient_3[4:0];
    wire [22:0] block = {1'b0, earlier_remainder} - {18'd0, deficit};
    always @(posedge clk) begin
        if (advance && valid_3) begin
            m_data <= block[20:0];
            earlier_remainder <= remainder_3;
            earlier_fault <= fault;
        end
        if (rst) begin
            start_weight <= 6'd1;  // The first offset is 0.
            {has_earlier, m_error, m_valid} <= 3'b000;
        end else if (advance) begin
            if (valid_3) {has_earlier, start_weight} <= {1'b1, end_weight};
            m_error <= valid_3 && has_earlier && (earlier_fault || fault || |block[22:21]);
            m_valid <= valid_3 && has_earlier;
        end
    end
endmodule

/* verilator lint_on MULTITOP */
`default_nettype wire
