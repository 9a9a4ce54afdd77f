/* The key `devices` of memprove.yml: the address ranges at which hardware has its registers. */
#ifndef PROJECT_CONFIG_DEVICES_H
#define PROJECT_CONFIG_DEVICES_H

#include "project/config/config.h"
#include "project/config/document.h"

void read_devices(document *document, const yaml_node_t *node, config *config);

#endif
