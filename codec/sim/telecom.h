/* The files of DF_TELECOM that share the 2G EF_EXT1 (TS 51.011 10.5), beside EF_LND. */
#pragma once

enum {
    FID_ADN_2G = 0x6F3A,
    FID_MSISDN = 0x6F40,
    FID_EXT1_2G = 0x6F4A,
};
