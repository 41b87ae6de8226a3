from sage.all import *
GF(2^8)
