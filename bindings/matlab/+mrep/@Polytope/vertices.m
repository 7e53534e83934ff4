function V = vertices(P, varargin)
% vertices - the extreme points as columns, counter-clockwise in the plane
%
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    V = vertices(P + Q)

V = mrep_mex('vertices', P.id, mrep.internal.parseOptions(mrep.internal.withoutMethod(varargin)));
end
