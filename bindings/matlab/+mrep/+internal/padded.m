function R = padded(P, margin)
% padded - the set grown by a margin along each axis

radius = repmat(margin, dim(P), 1);
R = P + mrep.Polytope.fromBox(-radius, radius);
end
