/* EF_PBR records of real cards, operators' card images, published profiles and the standard. */
#include "tests/unit/support/check.h"

#include "codec/sim/layout.h"

/* Each file is "role:type:FID:SFI", and for type 2 then its place in EF_IAP. */
struct pbr_case {
    const char *row, *record, *files;
};

static const struct pbr_case sound[] = {
    { "sysmoISIM-SJA2, record 1",
      "a81ec0034f3a01c1034f3202c3034f5414c5034f0904c6034f5212c9034f2109a90ac4034f1108ca034f500d"
      "aa14c2034f4a03c7034f4b06c8034f5313cb034f4f16ff",
      "ADN:1:4f3a:1 IAP:1:4f32:2 SNE:1:4f54:20 PBC:1:4f09:4 GRP:1:4f52:18 UID:1:4f21:9 ANR:2:4f11:8:0 "
      "EMAIL:2:4f50:13:1 EXT1:3:4f4a:3 AAS:3:4f4b:6 GAS:3:4f53:19 CCP1:3:4f4f:22" },
    { "sysmoUSIM-SJS1, record 2", "ff", "" },
    { "Wavemobile, record 1", "a80ac0034f3a01c5034f6904aa0ac2034f4a08cb034f3d09",
      "ADN:1:4f3a:1 PBC:1:4f69:4 EXT1:3:4f4a:8 CCP1:3:4f3d:9" },
    { "Fairwaves, record 1", "a80ac0034f3a01c5034f0902aa05cb034f3d03ff",
      "ADN:1:4f3a:1 PBC:1:4f09:2 CCP1:3:4f3d:3" },
    { "operator-IT, record 1",
      "a819c0034f3a02c5034f1104c6034f1205c1034f1001c9034f170aa90ac4034f1508c3034f1609aa14c2034f"
      "4a03c7034f1306c8034f1407cb034f3d0fff",
      "ADN:1:4f3a:2 PBC:1:4f11:4 GRP:1:4f12:5 IAP:1:4f10:1 UID:1:4f17:10 ANR:2:4f15:8:0 SNE:2:4f16:9:1 "
      "EXT1:3:4f4a:3 AAS:3:4f13:6 GAS:3:4f14:7 CCP1:3:4f3d:15" },
    { "operator-IT, record 2",
      "a819c0034f3b11c5034f2510c6034f2814c1034f1812c9034f3115a90ac4034f1508c3034f1609aa14c2034f"
      "4a03c7034f1306c8034f1407cb034f3d0fff",
      "ADN:1:4f3b:17 PBC:1:4f25:16 GRP:1:4f28:20 IAP:1:4f18:18 UID:1:4f31:21 ANR:2:4f15:8:0 SNE:2:4f16:9:1 "
      "EXT1:3:4f4a:3 AAS:3:4f13:6 GAS:3:4f14:7 CCP1:3:4f3d:15" },
    { "operator-DE1, record 1",
      "a819c0034f3a0ac1034f150cc5034f0901c9034f1605c4034f1102a90aca034f5109c3034f1904aa0ac2034f"
      "1203cb034f3d08ff",
      "ADN:1:4f3a:10 IAP:1:4f15:12 PBC:1:4f09:1 UID:1:4f16:5 ANR:1:4f11:2 EMAIL:2:4f51:9:0 SNE:2:4f19:4:1 "
      "EXT1:3:4f12:3 CCP1:3:4f3d:8" },
    { "operator-DE2, record 1", "a80ac0034f0202c5034f0404ff", "ADN:1:4f02:2 PBC:1:4f04:4" },
    { "operator-US, record 1", "a80fc0034f3a01c5034f0909c9034f210baa0ec2034f4a08c7024f4bcb034f3d0f",
      "ADN:1:4f3a:1 PBC:1:4f09:9 UID:1:4f21:11 EXT1:3:4f4a:8 AAS:3:4f4b:0 CCP1:3:4f3d:15" },
    { "pysim-comment, record 1", "a80ac0034f3a02c5034f0904aa0acb034f3d07c2034f4a06",
      "ADN:1:4f3a:2 PBC:1:4f09:4 CCP1:3:4f3d:7 EXT1:3:4f4a:6" },
    { "aosp-test, record 1",
      "a814c0034f3a01c1034f3202c5034f0904c9034f2109a90fc3034f6115c4034f1108ca034f5017aa0fc2034f"
      "4a03c7034f4b06cb034f4f16ff",
      "ADN:1:4f3a:1 IAP:1:4f32:2 PBC:1:4f09:4 UID:1:4f21:9 SNE:2:4f61:21:0 ANR:2:4f11:8:1 EMAIL:2:4f50:23:2 "
      "EXT1:3:4f4a:3 AAS:3:4f4b:6 CCP1:3:4f4f:22" },
    { "gsma-ts48, record 1",
      "a823c0034f3a0ac1034f1505c5034f0901c6034f4c0bca034f5109c3034f1904c9034f1606a90fc4034f1102"
      "c4034f1307ca034f1408aa12c2034f1203cb034f3d0cc7024f4bc8024f4dff",
      "ADN:1:4f3a:10 IAP:1:4f15:5 PBC:1:4f09:1 GRP:1:4f4c:11 EMAIL:1:4f51:9 SNE:1:4f19:4 UID:1:4f16:6 "
      "ANR:2:4f11:2:0 ANR:2:4f13:7:1 EMAIL:2:4f14:8:2 EXT1:3:4f12:3 CCP1:3:4f3d:12 AAS:3:4f4b:0 "
      "GAS:3:4f4d:0" },
    { "modem-test, record 1",
      "a823c0034f3a01c5034f0902c4034f1104c4034f1305c4034f1506ca034f5009c9034f210caa0fc2034f4a08"
      "c7034f4b14cb034f3d0fff",
      "ADN:1:4f3a:1 PBC:1:4f09:2 ANR:1:4f11:4 ANR:1:4f13:5 ANR:1:4f15:6 EMAIL:1:4f50:9 UID:1:4f21:12 "
      "EXT1:3:4f4a:8 AAS:3:4f4b:20 CCP1:3:4f3d:15" },
    { "a9-without-iap, record 1",
      "a819c0034f3901c5034f4109c4034f5a03c6034f5105c9034f6107a90aca034f710fc3034f7313aa0fc2034f"
      "4a0cc8034f4c0bc7034f4b0d",
      "ADN:1:4f39:1 PBC:1:4f41:9 ANR:1:4f5a:3 GRP:1:4f51:5 UID:1:4f61:7 EMAIL:2:4f71:15:0 SNE:2:4f73:19:1 "
      "EXT1:3:4f4a:12 GAS:3:4f4c:11 AAS:3:4f4b:13" },
    { "a9-without-iap, record 2",
      "a819c0034f3a02c5034f420ac4034f5b04c6034f5206c9034f6208a90aca034f7210c3034f7414aa0fc2034f"
      "4a0cc8034f4c0bc7034f4b0d",
      "ADN:1:4f3a:2 PBC:1:4f42:10 ANR:1:4f5b:4 GRP:1:4f52:6 UID:1:4f62:8 EMAIL:2:4f72:16:0 SNE:2:4f74:20:1 "
      "EXT1:3:4f4a:12 GAS:3:4f4c:11 AAS:3:4f4b:13" },
    { "annex-g-with-puri, record 1",
      "a832c0034f3a01c5034f0902c6034f2603c4034f1104c4034f1305c4034f1506c3034f1907c9034f2112ca03"
      "4f5009cc034f5416aa0fc2034f4a08c7034f4b14c8034f4c15",
      "ADN:1:4f3a:1 PBC:1:4f09:2 GRP:1:4f26:3 ANR:1:4f11:4 ANR:1:4f13:5 ANR:1:4f15:6 SNE:1:4f19:7 "
      "UID:1:4f21:18 EMAIL:1:4f50:9 PURI:1:4f54:22 EXT1:3:4f4a:8 AAS:3:4f4b:20 GAS:3:4f4c:21" },
    { "an unknown file keeps its pointer", "a805c0034f3a01 a90ad1034f7002ca034f5003",
      "ADN:1:4f3a:1 EMAIL:2:4f50:3:1" },
};

static const struct pbr_case malformed[] = {
    { "Annex G with the length as printed",
      "a82dc0034f3a01c5034f0902c6034f2603c4034f1104c4034f1305c4034f1506c3034f1907c9034f2112ca03"
      "4f5009cc034f5416aa0fc2034f4a08c7034f4b14c8034f4c15",
      "ADN:1:4f3a:1 PBC:1:4f09:2 GRP:1:4f26:3 ANR:1:4f11:4 ANR:1:4f13:5 ANR:1:4f15:6 SNE:1:4f19:7 "
      "UID:1:4f21:18 EMAIL:1:4f50:9 EXT1:3:4f4a:8 AAS:3:4f4b:20 GAS:3:4f4c:21" },
    { "a group that overruns", "a814c0034f3a01", "ADN:1:4f3a:1" },
    { "an object that is too short", "a803c0014f", "" },
};

static void expect_files(const struct pbr_case *row, bool is_sound)
{
    struct pbr_files files;
    struct strings found = { 0 };
    struct error err;
    assert_int_equal(pbr_decode(test_mem, hex(row->record), &files, &err), is_sound);
    LIST_FOR_EACH (const struct pbr_file, file, &files)
        strings_add(
            test_mem, &found,
            arena_printf(test_mem, "%s:%d:%04x:%d%s", file_role_name(file->role) + 3, file->type, file->fid,
                         file->sfi,
                         file->type == LINK_BY_IAP ? arena_printf(test_mem, ":%zu", file->iap_index) : ""));
    expect_text(row->row, strings_join(test_mem, &found, " "), row->files);
}

static void real_records_decode(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(sound); i++)
        expect_files(&sound[i], true);
}

static void malformed_records_give_what_they_can(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        expect_files(&malformed[i], false);
}

static void a_pbid_is_the_iccid_or_its_xor_with_the_aid_then_the_psc(void **state)
{
    (void)state;
    struct bytes iccid = hex("989900000000000010f7"), psc = hex("00000102");
    expect_hex("global", pbid_make(test_mem, iccid, hex(""), psc), "989900000000000010f7 00000102");
    expect_hex("local", pbid_make(test_mem, iccid, hex("a00000008710 02ffffffff8907090000"), psc),
               "9a66ffffff89070910f7 00000102");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_records_decode),
        cmocka_unit_test(malformed_records_give_what_they_can),
        cmocka_unit_test(a_pbid_is_the_iccid_or_its_xor_with_the_aid_then_the_psc),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
