function val = volume(P, varargin)
% volume - the exact volume, which is 0 for a flat set
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    val = volume(P)

val = mrep_mex('volume', P.id, mrep.internal.parseOptions(mrep.internal.withoutMethod(varargin)));
end
