#include "server/http/tls.h"

#include <pthread.h>
#include <string.h>

#include "base/file.h"

enum {
    PEM_LIMIT = 1024 * 1024,
    CHAIN_LIMIT = 16,
};

struct pair {
    struct arena mem;
    gnutls_datum_t chain, key;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct pair current;

static bool read_pem(struct arena *mem, const char *path, gnutls_datum_t *pem, struct error *err)
{
    struct bytes content;
    if (!file_read(mem, path, PEM_LIMIT, &content, err))
        return false;
    *pem = (gnutls_datum_t){ (unsigned char *)content.data, (unsigned)content.len };
    return true;
}

/* This also finds a key that belongs to another certificate, as happens halfway through a renewal. */
static int check_pair(const struct pair *pair)
{
    gnutls_certificate_credentials_t credentials = NULL;
    int result = gnutls_certificate_allocate_credentials(&credentials);
    if (result < 0)
        return result;
    result = gnutls_certificate_set_x509_key_mem(credentials, &pair->chain, &pair->key, GNUTLS_X509_FMT_PEM);
    gnutls_certificate_free_credentials(credentials);
    return result;
}

static void release(struct pair *pair)
{
    if (pair->key.data)
        explicit_bzero(pair->key.data, pair->key.size);
    arena_release(&pair->mem);
}

static void replace_current(struct pair pair)
{
    pthread_mutex_lock(&lock);
    release(&current);
    current = pair;
    pthread_mutex_unlock(&lock);
}

bool tls_load(const char *certificate_path, const char *key_path, struct error *err)
{
    struct pair pair = { 0 };
    bool ok = read_pem(&pair.mem, certificate_path, &pair.chain, err) &&
              read_pem(&pair.mem, key_path, &pair.key, err);
    int result = ok ? check_pair(&pair) : 0;
    if (result < 0)
        ok = error_set(err, ERROR_MALFORMED,
                       "cannot use %s with %s (both must be PEM, the key without a passphrase): %s",
                       certificate_path, key_path, gnutls_strerror(result));
    if (ok)
        replace_current(pair);
    else
        release(&pair);
    return ok;
}

void tls_unload(void)
{
    replace_current((struct pair){ 0 });
}

static bool import_current(gnutls_pcert_st *chain, unsigned *chain_len, gnutls_privkey_t key)
{
    pthread_mutex_lock(&lock);
    bool ok =
        gnutls_privkey_import_x509_raw(key, &current.key, GNUTLS_X509_FMT_PEM, NULL, 0) >= 0 &&
        gnutls_pcert_list_import_x509_raw(chain, chain_len, &current.chain, GNUTLS_X509_FMT_PEM, 0) >= 0;
    pthread_mutex_unlock(&lock);
    return ok;
}

/* Each handshake gets a copy that GnuTLS frees, so a reload never pulls a key from under one. */
int tls_provide_certificate(gnutls_session_t session, const struct gnutls_cert_retr_st *wanted,
                            gnutls_pcert_st **chain, unsigned *chain_len, gnutls_ocsp_data_st **ocsp,
                            unsigned *ocsp_len, gnutls_privkey_t *key, unsigned *flags)
{
    (void)session, (void)wanted;
    gnutls_privkey_t own_key = NULL;
    if (gnutls_privkey_init(&own_key) < 0)
        return -1;
    gnutls_pcert_st *own_chain = memory_or_abort(gnutls_calloc(CHAIN_LIMIT, sizeof *own_chain));
    unsigned own_len = CHAIN_LIMIT;
    if (!import_current(own_chain, &own_len, own_key)) {
        gnutls_free(own_chain);
        gnutls_privkey_deinit(own_key);
        return -1;
    }
    *chain = own_chain;
    *chain_len = own_len;
    *key = own_key;
    *ocsp = NULL;
    *ocsp_len = 0;
    *flags = GNUTLS_CERT_RETR_DEINIT_ALL;
    return 0;
}
