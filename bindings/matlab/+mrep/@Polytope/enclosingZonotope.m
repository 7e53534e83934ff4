function Z = enclosingZonotope(P, h, varargin)
% enclosingZonotope - a tight zonotope around P with at most h >= dim(P) generators
%
% The result is an mrep.Polytope, whose centre and generators getZonotope gives at once.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [c, G] = getZonotope(enclosingZonotope(P, 3))

Z = mrep.Polytope('enclosing_zonotope', P.id, mrep.internal.asDouble(h), ...
    mrep.internal.parseOptions(varargin));
end
