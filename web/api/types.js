// The documents of the REST API, as far as the page reads them. The OpenAPI document is the reference.

/**
 * @template T
 * @typedef {{items: T[], next: string | null}} Page
 */

/** @typedef {{detail: string, field?: string, tries_left?: number | null}} Problem */
/** @typedef {{user: string, admin: boolean, version: string}} Session */
/** @typedef {{type: string, iccid?: string | null, book?: string | null}} Change */

/**
 * @typedef {object} Reader
 * @property {string} name
 * @property {"empty" | "ignoring" | "locked" | "reading" | "writing" | "ready" | "failed"} state
 * @property {string | null} iccid
 * @property {{done: number, total: number | null} | null} progress
 * @property {string | null} problem
 */

/**
 * @typedef {object} Card
 * @property {string} iccid
 * @property {string | null} owner
 * @property {string} label
 * @property {boolean} present
 * @property {boolean} locked
 * @property {string | null} reader
 * @property {boolean} trust_counters
 * @property {string | null} last_seen
 * @property {string | null} last_synced
 * @property {Book[]} books
 */

/** @typedef {{enabled: boolean, tries_left: number | null, puk_tries_left: number | null}} PinState */

/** @typedef {"global"|"local"|"fdn"|"bdn"|"sdn"|"msisdn"|"ice"|"ecc"|"hidden"|"plain"} BookKind */

/**
 * @typedef {object} Book
 * @property {string} id
 * @property {BookKind} kind
 * @property {string | null} url
 * @property {string} name
 * @property {string | null} owner
 * @property {string | null} iccid
 * @property {boolean} read_only
 * @property {boolean} split
 * @property {boolean} family_name_first
 * @property {number} contacts
 * @property {{id: string, name: string}[]} directories
 * @property {boolean} seen
 * @property {number} capacity
 * @property {number} used
 * @property {number} pending
 * @property {number} overflow
 * @property {boolean} held
 * @property {number} lost
 * @property {boolean} withheld
 * @property {boolean} needs_pin2
 * @property {string[]} warnings
 */

/** @typedef {{value: string, label: string, preferred: boolean}} LabelledValue */
/** @typedef {{street: string, city: string, postal_code: string, country: string}} Address */

/**
 * @typedef {object} ContactFields
 * @property {string} uid
 * @property {string} name
 * @property {string[]} nicknames
 * @property {LabelledValue[]} numbers
 * @property {LabelledValue[]} emails
 * @property {Address[]} addresses
 * @property {string[]} groups
 * @property {string[]} [members] Of a group alone.
 * @property {string} organization
 * @property {string} birthday
 * @property {string} note
 */

/** @typedef {"name" | "number" | "nickname" | "email" | "uri" | "group" | "note" | "label"} FieldKind */
/** @typedef {{fields: {kind: FieldKind, value: string, label: string}[]}} Slot */
/** @typedef {"shortened" | "characters" | "no_place" | "too_long" | "no_room"} Cause */
/** @typedef {{kind: FieldKind, value: string, cause: Cause}} Shortfall */
/** @typedef {{overflow: boolean, slots: Slot[], shortfalls: Shortfall[]}} Preview */
/** @typedef {{state: "on_card"|"pending"|"overflow"|"held"|"group", shortfalls: Shortfall[]}} Standing */

/**
 * @typedef {object} ContactFacts
 * @property {number} id
 * @property {string} etag
 * @property {boolean} is_group
 * @property {boolean} from_directory
 * @property {boolean} read_only
 * @property {Standing | null} standing
 *
 * @typedef {ContactFields & ContactFacts} Contact
 */

/**
 * @typedef {object} Version
 * @property {number} id
 * @property {string} time
 * @property {"add" | "change" | "delete" | "conflict"} action
 * @property {string} who
 * @property {number} contact
 * @property {ContactFields | null} fields
 */

/**
 * @typedef {object} ImportedContact
 * @property {string} name
 * @property {"added" | "changed" | "unchanged" | "removed"} action
 * @property {boolean} overflow
 * @property {Shortfall[]} shortfalls
 *
 * @typedef {{line: number | null, detail: string}} ImportRemark
 *
 * @typedef {object} ImportReport
 * @property {number} added
 * @property {number} changed
 * @property {number} unchanged
 * @property {number} removed
 * @property {ImportedContact[]} contacts
 * @property {ImportRemark[]} rejections
 * @property {ImportRemark[]} warnings
 */

export {};
