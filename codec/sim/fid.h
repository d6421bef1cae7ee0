/* The files outside DF_PHONEBOOK that we ask for by name: TS 31.102 4.2 and 4.5, TS 51.011 10.3 and 10.5.
 * Those that only make up a further book are in the table of catalogue.c. */
#pragma once

enum {
    FID_ARR_OF_MF = 0x2F06,
    FID_ARR = 0x6F06, /* of any directory below it */

    /* In a USIM. A 2G SIM has some of them in DF_GSM, and EF_SMS in DF_TELECOM. */
    FID_IMSI = 0x6F07,
    FID_SERVICE_TABLE = 0x6F38, /* EF_UST, or EF_SST */
    FID_SMS = 0x6F3C,
    FID_SPN = 0x6F46,
    FID_CBMID = 0x6F48,
    FID_EXT5 = 0x6F4E,
    FID_CBMIR = 0x6F50,
    FID_EST = 0x6F56,
    FID_PSLOCI = 0x6F73,
    FID_LOCI = 0x6F7E,
    FID_ICI = 0x6F80,
    FID_OCI = 0x6F81,
    FID_ICT = 0x6F82,
    FID_OCT = 0x6F83,
    FID_AD = 0x6FAD,
    FID_HIDDEN_KEY = 0x6FC3,

    /* In DF_TELECOM. The first three share the fourth. */
    FID_ADN_2G = 0x6F3A,
    FID_MSISDN = 0x6F40,
    FID_LND = 0x6F44,
    FID_EXT1_2G = 0x6F4A,
    FID_ECCP = 0x6F4F,
    FID_RMA = 0x6F53,
    FID_SUME = 0x6F54,
    FID_PSISMSC = 0x6FE5,
};
