function R = and(P, Q, varargin)
% and - the intersection P & Q of two sets or of a set and a point, or [] if it is empty
%
% Nothing is listed, so it suits any dimension. An operand [] is the empty set.
% An mrep.Polyhedron cuts the set by its rows.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    R = P & (P + [1; 0])
%    none = P & [5; 5]

options = mrep.internal.parseOptions(mrep.internal.withoutMethod(varargin));
if (isnumeric(P) && isempty(P)) || (isnumeric(Q) && isempty(Q))
    R = [];
    return
elseif isa(Q, 'mrep.Polyhedron')
    R = mrep.internal.unlessEmpty('cut', P.id, Q.A, Q.b, Q.Ae, Q.be, options);
    return
end
[P, Q] = mrep.internal.setOrPoint(P, Q);
R = mrep.internal.unlessEmpty('intersection', P.id, Q.id, options);
end
