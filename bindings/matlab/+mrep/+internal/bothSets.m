function [P, Q] = bothSets(P, Q)
% bothSets - two operands as sets, where one may be points

if ~isa(P, 'mrep.Polytope')
    [Q, P] = mrep.internal.bothSets(Q, P);
elseif ~isa(Q, 'mrep.Polytope')
    if isrow(Q) && dim(P) > 1
        Q = Q';
    end
    Q = mrep.Polytope(Q);
end
end
