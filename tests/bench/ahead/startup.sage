# Start, print 2⁸, exit
print(2^8)
