function res = hasFewVertices(P)
% hasFewVertices - whether it is known from a set's counts that its vertices are quickly listed

% Up to three dimensions their number is at most quadratic in that of the vectors. A chain lists
% them, and h vectors make at most 2^h.
[mostDimensions, mostVectors] = deal(3, 12);
res = dim(P) <= mostDimensions || isChain(P) || basisCount(P) <= mostVectors;
end
