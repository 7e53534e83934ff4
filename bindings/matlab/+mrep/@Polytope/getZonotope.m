function [c, G] = getZonotope(P, varargin)
% getZonotope - the set as c + G * [-1, 1]^h, or the error mrep:value if it is no zonotope
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [c, G] = getZonotope(P + (-P))

[c, G] = mrep_mex('get_zonotope', P.id, mrep.internal.parseOptions(varargin));
end
