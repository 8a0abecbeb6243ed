#include "run/data_cache.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/hash.h"
#include "sample/data/load.h"

struct DataCache {
    pthread_mutex_t lock;
    umdp_data *data;
    uint64_t data_key;
    Finding finding;
    uint64_t finding_key;
};

DataCache *data_cache_new(umdp_error *error) {
    DataCache *cache = calloc(1, sizeof *cache);
    if (cache)
        pthread_mutex_init(&cache->lock, NULL);
    else
        error_no_memory(error);
    return cache;
}

void data_cache_free(DataCache *cache) {
    if (!cache)
        return;
    umdp_data_free(cache->data);
    pthread_mutex_destroy(&cache->lock);
    free(cache);
}

/* Changes with the file. 0 if there is none. */
static uint64_t key_of(const Sampling *sampling) {
    struct stat status = {0};
    if (!data_is_standard_input(sampling->data) && stat(sampling->data, &status) != 0)
        return 0;
    if (!S_ISREG(status.st_mode)) /* a pipe can be read only once */
        status = (struct stat){.st_dev = status.st_dev, .st_ino = status.st_ino};
    const uint64_t facts[] = {status.st_dev,
                              status.st_ino,
                              (uint64_t)status.st_size,
                              (uint64_t)status.st_ctim.tv_sec,
                              (uint64_t)status.st_ctim.tv_nsec,
                              hash_text(sampling->columns),
                              hash_text(sampling->sheet)};
    return hash_bytes(facts, sizeof facts);
}

static umdp_data *find(DataCache *cache, const Sampling *sampling, uint64_t *key) {
    if (sampling->table)
        return data_retain(sampling->table);
    *key = key_of(sampling);
    pthread_mutex_lock(&cache->lock);
    umdp_data *data = *key != 0 && *key == cache->data_key ? data_retain(cache->data) : NULL;
    pthread_mutex_unlock(&cache->lock);
    return data;
}

umdp_data *data_cache_find(DataCache *cache, const Sampling *sampling) {
    return sampling->data ? find(cache, sampling, &(uint64_t){0}) : NULL;
}

umdp_data *data_cache_read(DataCache *cache, const Sampling *sampling, const umdp_model_info *model,
                           umdp_progress *progress, umdp_error *error) {
    uint64_t key = 0;
    umdp_data *data = find(cache, sampling, &key);
    const DataOptions options = {model, sampling->columns, sampling->sheet, 0};
    if (data || !(data = data_read(sampling->data, &options, progress, error)))
        return data;
    pthread_mutex_lock(&cache->lock);
    umdp_data *older = cache->data;
    cache->data = data_retain(data);
    cache->data_key = key;
    pthread_mutex_unlock(&cache->lock);
    umdp_data_free(older);
    return data;
}

bool data_cache_dependence(DataCache *cache, const umdp_data *data, const bool *is_used,
                           Finding *finding, umdp_progress *progress, umdp_error *error) {
    uint64_t key = hash_mix(data->info.digest, hash_bytes(is_used, data->info.column_count));
    key = hash_mix(key, (uint64_t)table_line(data, data->info.rows - 1));
    pthread_mutex_lock(&cache->lock);
    bool known = key == cache->finding_key;
    *finding = cache->finding;
    pthread_mutex_unlock(&cache->lock);
    if (known)
        return true;
    if (!dependence_find(data, is_used, finding, progress, error))
        return false;
    pthread_mutex_lock(&cache->lock);
    cache->finding = *finding;
    cache->finding_key = key;
    pthread_mutex_unlock(&cache->lock);
    return true;
}
