function name = simd()
% simd - the instruction set in use: 'avx512', 'avx2', 'neon' or 'portable'
%
% The environment variable MREP_SIMD, read once, caps it at one of those.
%
% Example:
%    name = mrep.simd()

name = mrep_mex('simd');
end
