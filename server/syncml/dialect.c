#include "server/syncml/dialect.h"

#include <string.h>

#include "codec/xml/wbxml.h"
#include "codec/xml/xml.h"

static const struct syncml_version versions[] = {
    { "1.2", "SyncML/1.2", "SYNCML:SYNCML1.2", "./devinf12", 0x1201, 0x1203, .has_large_objects = true },
    { "1.1", "SyncML/1.1", "SYNCML:SYNCML1.1", "./devinf11", 0x0FD3, 0x0FD4, .has_large_objects = true },
    { "1.0", "SyncML/1.0", "SYNCML:SYNCML1.0", "./devinf10", .public_text = "-//SYNCML//DTD SyncML 1.0//EN",
      .devinf_public_text = "-//SYNCML//DTD DevInf 1.0//EN", .has_plain_md5 = true },
};

/* The code pages of 1.2, which only add to the earlier ones. Each line begins at the token beside it. */
/* clang-format off */
static const char *const syncml_tags[] = {
    /* 05 */ "Add", "Alert", "Archive",
    /* 08 */ "Atomic", "Chal", "Cmd", "CmdID", "CmdRef", "Copy", "Cred", "Data",
    /* 10 */ "Delete", "Exec", "Final", "Get", "Item", "Lang", "LocName", "LocURI",
    /* 18 */ "Map", "MapItem", "Meta", "MsgID", "MsgRef", "NoResp", "NoResults", "Put",
    /* 20 */ "Replace", "RespURI", "Results", "Search", "Sequence", "SessionID", "SftDel", "Source",
    /* 28 */ "SourceRef", "Status", "Sync", "SyncBody", "SyncHdr", "SyncML", "Target", "TargetRef",
    /* 30 */ WBXML_UNKNOWN_TAG, "VerDTD", "VerProto", "NumberOfChanges", "MoreData", "Field", "Filter", "Record",
    /* 38 */ "FilterType", "SourceParent", "TargetParent", "Move", "Correlator",
};

static const char *const metinf_tags[] = {
    /* 05 */ "Anchor", "EMI", "Format",
    /* 08 */ "FreeID", "FreeMem", "Last", "Mark", "MaxMsgSize", "Mem", "MetInf", "Next",
    /* 10 */ "NextNonce", "SharedMem", "Size", "Type", "Version", "MaxObjSize", "FieldLevel",
};

static const char *const devinf_tags[] = {
    /* 05 */ "CTCap", "CTType", "DataStore",
    /* 08 */ "DataType", "DevID", "DevInf", "DevTyp", "DisplayName", "DSMem", "Ext", "FwV",
    /* 10 */ "HwV", "Man", "MaxGUIDSize", "MaxID", "MaxMem", "Mod", "OEM", "ParamName",
    /* 18 */ "PropName", "Rx", "Rx-Pref", "SharedMem", "MaxSize", "SourceRef", "SwV", "SyncCap",
    /* 20 */ "SyncType", "Tx", "Tx-Pref", "ValEnum", "VerCT", "VerDTD", "XNam", "XVal",
    /* 28 */ "UTC", "SupportNumberOfChanges", "SupportLargeObjs", "Property", "PropParam", "MaxOccur",
    /* 2E */ "NoTruncate", WBXML_UNKNOWN_TAG,
    /* 30 */ "Filter-Rx", "FilterCap", "FilterKeyword", "FieldLevel", "SupportHierarchicalSync",
};
/* clang-format on */

static struct wbxml_language syncml_language(const struct syncml_version *version)
{
    return (struct wbxml_language){ version->public_id,
                                    version->public_text,
                                    { { version->space, syncml_tags, COUNT_OF(syncml_tags) },
                                      { SPACE_METINF, metinf_tags, COUNT_OF(metinf_tags) } } };
}

static struct wbxml_language devinf_language(const struct syncml_version *version)
{
    return (struct wbxml_language){ version->devinf_public_id,
                                    version->devinf_public_text,
                                    { { SPACE_DEVINF, devinf_tags, COUNT_OF(devinf_tags) } } };
}

/* WBXML begins with its version, which no text does. */
struct dialect dialect_guess(struct bytes document)
{
    return (struct dialect){ &versions[0], .is_wbxml = document.len > 0 && document.data[0] < '\t' };
}

const struct syncml_version *dialect_version(const char *dtd)
{
    for (size_t i = 0; i < COUNT_OF(versions); i++)
        if (strcmp(versions[i].dtd, dtd) == 0)
            return &versions[i];
    return NULL;
}

const char *dialect_media_type(struct dialect dialect)
{
    return dialect.is_wbxml ? "application/vnd.syncml+wbxml" : "application/vnd.syncml+xml";
}

const char *dialect_devinf_type(struct dialect dialect)
{
    return dialect.is_wbxml ? "application/vnd.syncml-devinf+wbxml" : "application/vnd.syncml-devinf+xml";
}

static bool read_as(struct arena *mem, bool is_wbxml, struct wbxml_language language, struct bytes document,
                    const struct xml **root, struct error *err)
{
    return is_wbxml ? wbxml_read(mem, document, &language, root, err)
                    : xml_read_bytewise(mem, document, root, err);
}

bool dialect_read(struct arena *mem, struct dialect dialect, struct bytes document, const struct xml **root,
                  struct error *err)
{
    return read_as(mem, dialect.is_wbxml, syncml_language(dialect.version), document, root, err);
}

void dialect_write(struct buffer *out, struct dialect dialect, const struct xml *root)
{
    struct wbxml_language language = syncml_language(dialect.version);
    if (dialect.is_wbxml) {
        wbxml_write(out, root, &language);
    } else {
        buffer_add_text(out, XML_DECLARATION);
        xml_write(out, root, "");
    }
}

size_t dialect_measure(struct dialect dialect, const struct xml *element)
{
    struct buffer out = { 0 };
    if (dialect.is_wbxml)
        dialect_write(&out, dialect, element);
    else
        xml_write(&out, element, dialect.version->space);
    size_t len = out.len;
    buffer_release(&out);
    return len;
}

const struct xml *dialect_unwrap_devinf(struct arena *mem, const struct xml *data)
{
    const struct xml *devinf = xml_child(data, NULL, "DevInf");
    if (devinf || !data)
        return devinf;
    struct dialect inner = dialect_guess(data->text);
    struct error unreadable;
    bool is_read =
        read_as(mem, inner.is_wbxml, devinf_language(inner.version), data->text, &devinf, &unreadable);
    return is_read && xml_is(devinf, NULL, "DevInf") ? devinf : NULL;
}

void dialect_wrap_devinf(struct arena *mem, struct dialect dialect, struct xml *data, struct xml *devinf)
{
    if (!dialect.is_wbxml) {
        xml_append(data, devinf);
        return;
    }
    struct wbxml_language language = devinf_language(dialect.version);
    struct buffer document = { .mem = mem };
    wbxml_write(&document, devinf, &language);
    data->text = buffer_bytes(&document);
    data->is_opaque = true;
}
