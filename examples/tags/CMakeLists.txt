cmake_minimum_required(VERSION 3.20)
project(tags C)
add_library(tags tags.c)
