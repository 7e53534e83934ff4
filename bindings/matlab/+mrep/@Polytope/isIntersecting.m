function res = isIntersecting(P, S, varargin)
% isIntersecting - whether two sets share a point, or for each column whether it is in the set
%
% After the method, which is ignored, may come CORA's absolute tolerance along each axis.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    res = isIntersecting(P, Q + [3; 3])

[margin, rest] = mrep.internal.methodAndMargin(varargin);
if ~isa(P, 'mrep.Polytope')
    res = contains(S, P, varargin{:});
elseif ~isa(S, 'mrep.Polytope')
    res = contains(P, S, varargin{:});
else
    res = mrep_mex('intersects', P.id, S.id, mrep.internal.parseOptions(rest));
    res = res || (margin > 0 && isIntersecting(mrep.internal.padded(P, margin), S, rest{:}));
end
end
