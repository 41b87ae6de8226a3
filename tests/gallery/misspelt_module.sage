import sage.crypto.sbxo
